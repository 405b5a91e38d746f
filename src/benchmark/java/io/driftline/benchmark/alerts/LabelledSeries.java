package io.driftline.benchmark.alerts;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.driftline.testing.SeriesRun;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** One series in time order, with labels that are 1 inside an incident. */
record LabelledSeries(long[] times, double[] values, double[] labels) {
  /** The series of a gzipped file with the columns key, time, value and label, in its order. */
  static List<LabelledSeries> read(Path file) throws IOException {
    Map<String, List<NamedCsvRecord>> byKey = new LinkedHashMap<>();
    try (InputStream bytes = new GZIPInputStream(Files.newInputStream(file));
        CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(bytes)) {
      rows.forEach(
          row -> byKey.computeIfAbsent(row.getField("key"), key -> new ArrayList<>()).add(row));
    }
    return byKey.values().stream().map(LabelledSeries::of).toList();
  }

  /** The rows at which the default job alerts, with the usual gap as its step. */
  List<Integer> alerts(double sensitivity) {
    SeriesRun run =
        new SeriesRun(
            "{clock: {step: %ds}, model: {response: {field: y}}, monitor: {sensitivity: %s}}"
                .formatted(usualGap() / 1000, sensitivity));
    for (int row = 0; row < times.length; row++) {
      run.add(times[row], values[row]);
    }
    return run.alertRows;
  }

  private long usualGap() {
    Map<Long, Long> counts =
        IntStream.range(1, times.length)
            .mapToObj(row -> times[row] - times[row - 1])
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    return counts.entrySet().stream().max(Map.Entry.comparingByValue()).orElseThrow().getKey();
  }

  private static LabelledSeries of(List<NamedCsvRecord> rows) {
    rows.sort(Comparator.comparing(row -> row.getField("time")));
    return new LabelledSeries(
        rows.stream()
            .map(row -> LocalDateTime.parse(row.getField("time")))
            .mapToLong(time -> time.toInstant(ZoneOffset.UTC).toEpochMilli())
            .toArray(),
        numbers(rows, "value"),
        numbers(rows, "label"));
  }

  private static double[] numbers(List<NamedCsvRecord> rows, String column) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.getField(column))).toArray();
  }
}
