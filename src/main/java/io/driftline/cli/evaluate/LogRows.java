package io.driftline.cli.evaluate;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.driftline.io.UnusableInputException;
import io.driftline.io.file.Storage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of a log, in JSON Lines or CSV with a header, as objects. A row that cannot be
 * read, or that its reader refuses with an {@link IllegalArgumentException}, is noted and skipped.
 */
final class LogRows {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int LOOK_AHEAD = 4096;

  private final Omissions omissions;
  private final BiConsumer<ObjectNode, String> reader;

  private LogRows(Omissions omissions, BiConsumer<ObjectNode, String> reader) {
    this.omissions = omissions;
    this.reader = reader;
  }

  /** Gives the reader each row of a file or folder, with the place that it came from. */
  static void read(String path, Omissions omissions, BiConsumer<ObjectNode, String> reader) {
    LogRows rows = new LogRows(omissions, reader);
    try {
      for (String file : Storage.LOCAL.list(path)) {
        rows.readFile(file);
      }
    } catch (NoSuchFileException e) {
      throw new UnusableInputException(path + ": there is no such file");
    } catch (IOException | UncheckedIOException | CsvParseException e) {
      throw new UnusableInputException(path + ": cannot be read: " + e.getMessage());
    }
  }

  static String text(ObjectNode row, String field) {
    String text = row.path(field).asText("").strip();
    if (text.isEmpty()) {
      throw new IllegalArgumentException("the field '" + field + "' is missing or empty");
    }
    return text;
  }

  static double number(ObjectNode row, String field) {
    String text = text(row, field);
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.parseBoolean(text) ? 1 : 0;
    }
    if (text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
        && Double.isFinite(Double.parseDouble(text))) {
      return Double.parseDouble(text);
    }
    throw new IllegalArgumentException("the field '" + field + "' is not a number");
  }

  static double probability(ObjectNode row, String field) {
    double probability = number(row, field);
    if (!(probability >= 1e-100 && probability <= 1)) {
      throw new IllegalArgumentException("the field '" + field + "' must be above 0 and at most 1");
    }
    return probability;
  }

  private void readFile(String file) throws IOException {
    String name = file.substring(file.lastIndexOf('/') + 1);
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(Storage.LOCAL.open(file), StandardCharsets.UTF_8))) {
      in.mark(1);
      if (in.read() != '\uFEFF') {
        in.reset();
      }
      char[] start = new char[LOOK_AHEAD];
      in.mark(LOOK_AHEAD);
      int length = Math.max(0, in.read(start));
      in.reset();
      if (new String(start, 0, length).strip().startsWith("{") || name.contains(".json")) {
        readJson(in, name);
      } else {
        readCsv(in, name);
      }
    }
  }

  private void readJson(BufferedReader in, String name) throws IOException {
    long number = 0;
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      number++;
      if (!line.isBlank()) {
        offer(object(line), name + ":" + number, "not a JSON object");
      }
    }
  }

  private void readCsv(BufferedReader in, String name) {
    List<String> header = null;
    for (CsvRecord record :
        CsvReader.builder()
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .ofCsvRecord(in)) {
      if (header == null) {
        header = record.getFields();
        continue;
      }
      ObjectNode row = record.getFieldCount() == header.size() ? JSON.createObjectNode() : null;
      for (int i = 0; row != null && i < header.size(); i++) {
        row.put(header.get(i).strip(), record.getField(i));
      }
      offer(row, name + ":" + record.getStartingLineNumber(), "not as many cells as the header");
    }
  }

  private static @Nullable ObjectNode object(String line) {
    try {
      return JSON.readTree(line) instanceof ObjectNode object ? object : null;
    } catch (JacksonException e) {
      return null;
    }
  }

  private void offer(@Nullable ObjectNode row, String place, String ifUnreadable) {
    if (row == null) {
      omissions.add(place, ifUnreadable);
      return;
    }
    try {
      reader.accept(row, place);
    } catch (IllegalArgumentException refusal) {
      omissions.add(place, String.valueOf(refusal.getMessage()));
    }
  }
}
