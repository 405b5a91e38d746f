package io.driftline.cluster;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Seeded events of twelve keys, minute by minute. Some come out of order, some keys fall silent and
 * some records are bad, so that at any moment the state holds timers, held events and, for the
 * bandit, decisions that wait for a reward.
 */
enum Workload {
  SERIES(
      List.of("intervals", "estimates", "alerts", "incidents", "rejected"),
      """
      model:
        response: {field: y, family: poisson}
        components:
          - {type: trend, order: 1, noise: 1.0e-3, prior: {mean: 3, variance: 1}}
          - {type: regression, fields: [x], noise: 1.0e-4, prior: {mean: 0, variance: 1}}
      monitor: {heartbeat: 1min, max-ticks: 6, silence-ticks: 3, sensitivity: 70}
      """) {
    @Override
    List<String> events(int key, int minute, Random random) {
      if (minute < MINUTES && (minute + 7 * key) % 40 < 5) {
        return List.of();
      }
      double x = random.nextGaussian();
      double mean = (20 + key) * Math.exp(0.2 * x) * ((minute + key) % 67 == 66 ? 6 : 1);
      long y = Math.max(0, Math.round(mean + Math.sqrt(mean) * random.nextGaussian()));
      return List.of(event(key, minute, "\"x\":" + x + ",\"y\":" + y));
    }
  },

  /** Aggregation, totals, pooling and incidents across keys. One region of three fails twice. */
  TOGETHER(
      List.of("intervals", "forecasts", "alerts", "incidents", "rejected"),
      """
      model: {response: {field: y}, seasons: [], pool: {by: [region]}}
      monitor: {heartbeat: 1min, max-ticks: 4, horizon: 10}
      """) {
    @Override
    String series() {
      return "key: [region, key]\n  aggregate: mean\n  totals: [[region], []]";
    }

    @Override
    List<String> events(int key, int minute, Random random) {
      boolean down = key % 3 == 0 && minute % 80 >= 70;
      // The last keys start late, from what their group knows.
      int count = minute < 20 * (key - 8) ? 0 : 1 + random.nextInt(3);
      return random
          .doubles(count)
          .map(noise -> down ? 0 : (20 + key) * (1 + 0.1 * noise))
          .mapToObj(y -> event(key, minute, "\"region\":\"r" + key % 3 + "\",\"y\":" + y))
          .toList();
    }
  },

  BANDIT(
      List.of("decisions", "estimates", "rejected"),
      """
      model:
        response: {field: y, family: bernoulli}
        components:
          - {type: trend, order: 1, noise: 1.0e-3, per-arm: true, prior: {mean: 0, variance: 1}}
          - {type: regression, fields: [x], noise: 0, per-arm: true, prior: {mean: 0, variance: 1}}
      bandit: {arms: [a, b, c], policy: thompson, seed: 1}
      """) {
    @Override
    List<String> events(int key, int minute, Random random) {
      List<String> events = new ArrayList<>();
      String id = "\"id\":\"k" + key + "-";
      events.add(
          event(
              key, minute, id + minute + "\",\"type\":\"decide\",\"x\":" + random.nextGaussian()));
      if (minute >= 8 && minute < MINUTES && random.nextInt(10) > 0) {
        events.add(
            event(
                key,
                minute,
                id + (minute - 8) + "\",\"type\":\"reward\",\"y\":" + random.nextInt(2)));
      }
      return events;
    }
  };

  static final int KEYS = 12;
  static final int PARTITIONS = 4;

  /** The length of the run. Every key has an event at this minute, which is its last. */
  static final int MINUTES = 200;

  private static final Instant START = Instant.parse("2024-03-01T00:00:00Z");

  /** The streams to write; the first has a record for each event at {@link #MINUTES}. */
  final List<String> streams;

  final String sections;

  Workload(List<String> streams, String sections) {
    this.streams = streams;
    this.sections = sections;
  }

  abstract List<String> events(int key, int minute, Random random);

  /** The settings of the input that say what the series are. */
  String series() {
    return "key: key";
  }

  /** What reaches a partition in a minute. Each even minute's events come after the next one's. */
  List<String> arrivals(int partition, int minute) {
    int stamped = minute < MINUTES ? minute ^ 1 : minute;
    List<String> records = new ArrayList<>();
    for (int key = partition; key < KEYS; key += PARTITIONS) {
      records.addAll(events(key, stamped, new Random(1_000_003L * key + 7919L * stamped)));
    }
    if (minute % 25 == 3 + partition) {
      records.add(partition == 0 ? null : "{\"broken\": " + minute);
    }
    return records;
  }

  /** Events of another key that carry a partition's watermark past the end, and stay held. */
  List<String> closing(int partition) {
    String fields = "\"type\":\"decide\",\"id\":\"closing\",\"x\":0,\"y\":1";
    return List.of(
        event(
            KEYS + partition,
            MINUTES + 600,
            this == BANDIT ? fields : "\"region\":\"r\",\"x\":0,\"y\":1"));
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Instant time(int minute) {
    return START.plusSeconds(60L * minute);
  }

  static String event(int key, int minute, String fields) {
    return "{\"key\":\"k" + key + "\",\"time\":\"" + time(minute) + "\"," + fields + "}";
  }
}
