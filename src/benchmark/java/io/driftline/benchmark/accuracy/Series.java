package io.driftline.benchmark.accuracy;

import io.driftline.testing.SeriesRun;
import io.driftline.testing.Table;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One key of a file whose rows are in time order. */
record Series(long[] times, double[] values) {
  private static final long DAY = 86_400_000;

  /** Each key's series; with an empty {@code key}, the only one. */
  static List<Series> of(Table table, String time, String response, String key) {
    long[] times = table.texts(time).stream().mapToLong(Series::millis).toArray();
    double[] values = table.numbers(response);
    Map<String, List<Integer>> rows =
        IntStream.range(0, table.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> key.isEmpty() ? "" : table.rows().get(row).getField(key),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return rows.values().stream()
        .map(
            own ->
                new Series(
                    own.stream().mapToLong(row -> times[row]).toArray(),
                    own.stream().mapToDouble(row -> values[row]).toArray()))
        .toList();
  }

  /** Runs the auto model with every default, and the typical gap as its step. */
  SeriesRun run() {
    SeriesRun run = SeriesRun.auto(step());
    for (int i = 0; i < times.length; i++) {
      run.add(times[i], values[i]);
    }
    return run;
  }

  Series times(double factor) {
    return new Series(times, Arrays.stream(values).map(value -> factor * value).toArray());
  }

  String step() {
    long[] gaps =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).sorted().toArray();
    long gap = gaps[gaps.length / 2];
    return gap >= 28 * DAY ? Math.round(gap / (30.44 * DAY)) + "mo" : gap + "ms";
  }

  private static long millis(String text) {
    LocalDateTime time =
        text.length() <= 4
            ? LocalDate.of(Integer.parseInt(text), 1, 1).atStartOfDay()
            : text.length() <= 10
                ? LocalDate.parse(text.length() == 7 ? text + "-01" : text).atStartOfDay()
                : LocalDateTime.parse(text.length() == 13 ? text + ":00" : text);
    return time.toInstant(ZoneOffset.UTC).toEpochMilli();
  }
}
