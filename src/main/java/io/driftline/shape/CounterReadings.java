package io.driftline.shape;

import io.driftline.learner.Event;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A counter's readings in one step. A reset may lie between any two, so all are kept until none can
 * come between them. Packed as the time and value of each.
 */
final class CounterReadings implements Reducer {
  record Reading(long time, double value) {}

  private static final Comparator<Reading> ORDER =
      Comparator.comparingLong(Reading::time).thenComparingDouble(Reading::value);

  private List<Reading> readings = new ArrayList<>(2);

  @Override
  public void add(Event event, double value) {
    readings.add(new Reading(event.time(), value));
  }

  @Override
  public double[] pack() {
    DoubleBuffer packed = DoubleBuffer.allocate(2 * readings.size());
    readings.forEach(reading -> packed.put((double) reading.time()).put(reading.value()));
    return packed.array();
  }

  @Override
  public void merge(double[] packed) {
    for (int i = 0; i < packed.length; i += 2) {
      readings.add(new Reading((long) packed[i], packed[i + 1]));
    }
  }

  /** The latest reading. The increase needs the step before, and is for {@link CounterTrack}. */
  @Override
  public double result() {
    return readings.isEmpty() ? Double.NaN : Collections.max(readings, ORDER).value();
  }

  List<Reading> inOrder() {
    readings.sort(ORDER);
    return readings;
  }

  /** Of the readings up to the watermark, keeps only the ends of each stretch without a fall. */
  void thin(long watermark) {
    List<Reading> all = inOrder();
    readings = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      boolean inner =
          i > 0
              && i + 1 < all.size()
              && all.get(i + 1).time() <= watermark
              && all.get(i - 1).value() <= all.get(i).value()
              && all.get(i).value() <= all.get(i + 1).value();
      if (!inner) {
        readings.add(all.get(i));
      }
    }
  }
}
