package io.driftline.testing;

import io.driftline.learner.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** Simulated daily sales of items in shops, which share a week. Day 0 is 1 January 1970. */
public final class Shops {
  public static final long DAY = 86_400_000;
  private static final double[] WEEK = {0.7, 0.8, 1.0, 1.7, 1.4, 0.7, 0.7};

  private Shops() {}

  public static String key(String item, Object shop) {
    return "{\"item\":\"" + item + "\",\"shop\":\"" + shop + "\"}";
  }

  public static double week(int day) {
    return WEEK[day % 7];
  }

  /** One key's days from one up to another, with 5% of noise around a mean. */
  public static List<Event> sales(String key, int from, int to, IntToDoubleFunction mean) {
    Random random = new Random(key.hashCode() * 0x9E3779B97F4A7C15L);
    List<Event> events = new ArrayList<>();
    for (int day = from; day < to; day++) {
      double noise = 1 + 0.05 * random.nextGaussian();
      events.add(Event.of(key, day * DAY, mean.applyAsDouble(day) * noise));
    }
    return events;
  }

  /** So many shops of an item, at levels from 100 to 200, all with this shape. */
  public static List<Event> chain(String item, int shops, int days, IntToDoubleFunction shape) {
    List<Event> events = new ArrayList<>();
    for (int shop = 0; shop < shops; shop++) {
      double level = 100 + 100.0 * shop / (shops - 1);
      events.addAll(sales(key(item, shop), 0, days, day -> level * shape.applyAsDouble(day)));
    }
    return events;
  }
}
