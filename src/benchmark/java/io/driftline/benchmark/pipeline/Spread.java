package io.driftline.benchmark.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Locale;

/** The median and range of repeated measurements. */
public record Spread(long median, long min, long max) {
  public static Spread of(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    int n = sorted.length;
    return new Spread(
        Math.round((sorted[(n - 1) / 2] + sorted[n / 2]) / 2),
        Math.round(sorted[0]),
        Math.round(sorted[n - 1]));
  }

  public static Spread of(JsonNode values) {
    return of(values.valueStream().mapToDouble(JsonNode::asDouble).toArray());
  }

  /** In thousands. */
  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%,dk (%,d to %,d)", median / 1000, min / 1000, max / 1000);
  }
}
