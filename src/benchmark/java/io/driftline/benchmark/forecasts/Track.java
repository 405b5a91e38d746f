package io.driftline.benchmark.forecasts;

import java.util.Arrays;

/** One key's rows in time order. A row is the response and then any regressors. */
public record Track(long[] times, double[][] rows) {
  public int length() {
    return times.length;
  }

  public double y(int row) {
    return rows[row][0];
  }

  public Track part(int from, int to) {
    return new Track(Arrays.copyOfRange(times, from, to), Arrays.copyOfRange(rows, from, to));
  }

  /** The mean of a power of the distances between responses {@code lag} apart. */
  public double naiveError(int from, int to, int lag, int power) {
    double sum = 0;
    for (int row = from + lag; row < to; row++) {
      double distance = Math.abs(y(row) - y(row - lag));
      sum += power == 1 ? distance : distance * distance;
    }
    return to > from + lag ? sum / (to - from - lag) : 0;
  }
}
