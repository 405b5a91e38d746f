package io.driftline.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.driftline.config.Stream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the streams that a job wrote to a folder, one record at a time. */
final class OutputFolder {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path folder;
  private final Map<Stream, List<Path>> files = new EnumMap<>(Stream.class);
  private final Map<Stream, Long> unreadable = new EnumMap<>(Stream.class);

  /** Lists the files once, so that every pass over a running job's output sees the same ones. */
  OutputFolder(Path folder) throws IOException {
    this.folder = folder;
    for (Stream stream : Stream.values()) {
      List<Path> found = find(stream.label());
      if (found != null) {
        files.put(stream, found);
      }
    }
  }

  boolean hasStreams() {
    return !files.isEmpty();
  }

  /** How many lines were not records, such as a last one that is still being written. */
  long unreadable() {
    return unreadable.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The probability of the job's intervals, if the job recorded it. */
  OptionalDouble level() throws IOException {
    Path run = folder.resolve("run.json");
    JsonNode fields = Files.isRegularFile(run) ? parse(Files.readString(run)) : null;
    double level = fields == null ? 0 : fields.path("level").asDouble();
    return level > 0 && level < 1 ? OptionalDouble.of(level) : OptionalDouble.empty();
  }

  /** Hands over each record of a stream, and returns their number. */
  long read(Stream stream, Consumer<OutputRecord> consumer) throws IOException {
    Pass pass = new Pass(consumer);
    for (Path file : files.getOrDefault(stream, List.of())) {
      // Unlike Files.newBufferedReader, this survives a character that was cut in two.
      try (BufferedReader text =
          new BufferedReader(
              new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8))) {
        text.mark(1);
        boolean json = text.read() == '{' || file.toString().endsWith(".jsonl");
        text.reset();
        if (json) {
          text.lines().filter(line -> !line.isBlank()).forEach(line -> pass.accept(parse(line)));
        } else {
          readCsv(text, pass);
        }
      }
    }
    unreadable.put(stream, pass.skipped);
    return pass.records;
  }

  private static final class Pass {
    private final Consumer<OutputRecord> consumer;
    private long records;
    private long skipped;

    Pass(Consumer<OutputRecord> consumer) {
      this.consumer = consumer;
    }

    void accept(@Nullable JsonNode fields) {
      if (fields == null || !fields.isObject()) {
        skipped++;
      } else {
        records++;
        consumer.accept(new OutputRecord(fields));
      }
    }
  }

  private static void readCsv(BufferedReader text, Pass pass) throws IOException {
    try (CsvReader<CsvRecord> rows =
        CsvReader.builder()
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .ofCsvRecord(text)) {
      CsvColumns columns = null;
      for (CsvRecord row : rows) {
        if (columns == null) {
          columns = new CsvColumns(row.getFields());
        } else {
          // A file that a later release went on with has more columns than its header.
          boolean whole = row.getFieldCount() >= columns.header().size();
          pass.accept(whole ? columns.fields(row.getFields()) : null);
        }
      }
    } catch (CsvParseException e) {
      pass.accept(null);
    }
  }

  static @Nullable JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  /** A stream's files in the order of writing. Of several runs' forms, the newest is taken. */
  private @Nullable List<Path> find(String stream) throws IOException {
    Path newest =
        List.of(stream + ".jsonl", stream + ".csv", stream).stream()
            .map(folder::resolve)
            .filter(Files::exists)
            .max(Comparator.comparingLong(OutputFolder::modified))
            .orElse(null);
    if (newest == null || !Files.isDirectory(newest)) {
      return newest == null ? null : List.of(newest);
    }
    List<Path> parts = new ArrayList<>();
    addParts(newest, parts);
    parts.sort(
        Comparator.comparingLong(OutputFolder::modified)
            .thenComparingInt(part -> part.toString().length())
            .thenComparing(Comparator.naturalOrder()));
    return parts;
  }

  private static void addParts(Path directory, List<Path> parts) throws IOException {
    try (var entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        if (Files.isDirectory(entry)) {
          addParts(entry, parts);
        } else if (entry.getFileName().toString().startsWith("part-")) {
          parts.add(entry);
        }
      }
    }
  }

  private static long modified(Path path) {
    return path.toFile().lastModified();
  }
}
