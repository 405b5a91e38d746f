package io.driftline.io.infer;

import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The earliest responses of one key, in bounded memory. */
final class EarliestValues {
  /**
   * The most values, and steps, that are looked at: three weeks of minutes, or 3.7 years of hours.
   */
  static final int LIMIT = 1 << 15;

  private record Point(long time, double value) {}

  private static final Comparator<Point> ORDER =
      Comparator.comparingLong(Point::time).thenComparingDouble(Point::value);

  private final List<Point> points = new ArrayList<>();
  private long latestWanted = Long.MAX_VALUE;
  private long rows;

  void add(long time, double value) {
    // Rows without a time are in the order of the file.
    long place = time == Event.NO_TIME ? rows++ : time;
    if (place <= latestWanted) {
      points.add(new Point(place, value));
      if (points.size() == 2 * LIMIT) {
        trim();
      }
    }
  }

  private void trim() {
    points.sort(ORDER);
    if (points.size() > LIMIT) {
      points.subList(LIMIT, points.size()).clear();
      latestWanted = points.get(LIMIT - 1).time();
    }
  }

  /** The mean response of each step, over the stretch of steps that holds the most responses. */
  SteppedSeries onSteps(Clock clock) {
    trim();
    long[] steps = new long[points.size()];
    long origin = points.get(0).time();
    Arrays.setAll(
        steps,
        i -> clock.step() == null ? i : Math.round(clock.localSteps(origin, points.get(i).time())));
    // The hour that daylight saving repeats must not turn the steps back.
    for (int i = 1; i < steps.length; i++) {
      steps[i] = Math.max(steps[i], steps[i - 1]);
    }
    // Taking the fullest stretch leaves out a stray time, such as a zero read as 1970.
    int first = 0;
    int last = 0;
    int from = 0;
    for (int to = 0; to < steps.length; to++) {
      while (steps[to] - steps[from] >= LIMIT) {
        from++;
      }
      if (to - from > last - first) {
        first = from;
        last = to;
      }
    }
    double[] sums = new double[(int) (steps[last] - steps[first]) + 1];
    int[] counts = new int[sums.length];
    for (int i = first; i <= last; i++) {
      int step = (int) (steps[i] - steps[first]);
      sums[step] += points.get(i).value();
      counts[step]++;
    }
    Arrays.setAll(sums, step -> counts[step] == 0 ? Double.NaN : sums[step] / counts[step]);
    return new SteppedSeries(points.get(first).time(), sums);
  }
}
