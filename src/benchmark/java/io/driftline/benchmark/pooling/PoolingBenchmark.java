package io.driftline.benchmark.pooling;

import io.driftline.benchmark.forecasts.Panel;
import io.driftline.learner.Event;
import io.driftline.monitor.Interval;
import io.driftline.testing.IntervalScores;
import io.driftline.testing.PanelRun;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/**
 * Pooled keys against the same keys alone. An argument is a pattern for the names of sets, or
 * {@code speed [ROUNDS]} for the throughput.
 */
public final class PoolingBenchmark {
  private static final int YOUNG = 30;
  private static final List<RelatedKeys> TUNED =
      List.of(
          new RelatedKeys(Panel.CARPARTS, "1999-10-01"),
          new RelatedKeys(Panel.JUICE, "1991-06-01"),
          new RelatedKeys(Panel.WALMART, "2011-02-01"),
          new RelatedKeys(Panel.M5, "2014-01-01"),
          new RelatedKeys(Panel.M3_MONTHLY, "2011-01-01"),
          new RelatedKeys(Panel.JUICE.withRegressors("logprice", "deal", "feat"), "1991-06-01"),
          new RelatedKeys(Panel.WALMART.withUsHolidays(), "2011-02-01"));
  private static final List<RelatedKeys> LEFT_OUT =
      List.of(
          new RelatedKeys(Panel.LEFT_OUT.get(0), "2001-03-01"),
          new RelatedKeys(Panel.LEFT_OUT.get(1), "2001-03-01"),
          new RelatedKeys(Panel.LEFT_OUT.get(2), "2001-03-01"),
          new RelatedKeys(Panel.LEFT_OUT.get(3), "2001-03-01"),
          new RelatedKeys(Panel.GASTRO, "2014-01-01"),
          new RelatedKeys(Panel.M4_HOURLY, "2015-02-10"),
          new RelatedKeys(Panel.M3_QUARTERLY, "2005-01-01"));

  private PoolingBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    String pattern = arguments.length == 0 ? "" : arguments[0];
    if (pattern.equals("speed")) {
      PoolingSpeed.report(arguments.length > 1 ? Integer.parseInt(arguments[1]) : 3);
      return;
    }
    System.out.println("Pooled over alone: MAE, interval score; and the pooled coverage");
    for (List<RelatedKeys> sets : List.of(TUNED, LEFT_OUT)) {
      System.out.printf(
          "%-40s%-23s%-23s%s%n",
          sets == TUNED ? "In the tuning" : "Left out of it", "new keys", "one step", "forecasts");
      for (RelatedKeys set : sets) {
        if (set.panel().name().matches(".*(" + pattern + ").*")) {
          report(set);
        }
      }
    }
  }

  private static void report(RelatedKeys set) throws IOException {
    Map<String, List<Event>> keys = set.read();
    if (keys.isEmpty()) {
      System.out.println(
          set.panel().name() + ": SKIPPED, as its data does not ship; set DRIFTLINE_DATA");
      return;
    }
    List<Event> all = keys.values().stream().flatMap(List::stream).toList();
    System.out.printf(
        "%-40s%s%s%s%n",
        set.panel().name(),
        compare(set, job -> newKeys(job, keys, Panel.millis(set.newFrom()))),
        compare(set, job -> new PanelRun(job).addAll(all).intervals),
        compare(set, job -> forecasts(job, keys, set.panel().horizon())));
  }

  private static String compare(RelatedKeys set, Function<String, List<Interval>> run) {
    IntervalScores alone = IntervalScores.of(run.apply(set.job(false)));
    IntervalScores pooled = IntervalScores.of(run.apply(set.job(true)));
    return String.format(
        Locale.ROOT,
        "%.3f  %.3f  %4.1f%%    ",
        pooled.mae() / alone.mae(),
        pooled.intervalScore() / alone.intervalScore(),
        100 * pooled.coverage());
  }

  /** Half of the keys keep their history. Each other is cut to 30 events, which are scored. */
  private static List<Interval> newKeys(String job, Map<String, List<Event>> keys, long from) {
    Random random = new Random(1);
    List<String> names = new ArrayList<>(keys.keySet());
    Collections.shuffle(names, random);
    List<Event> events = new ArrayList<>();
    List<String> young = names.subList(0, names.size() / 2);
    for (String name : young) {
      List<Event> later = keys.get(name).stream().filter(event -> event.time() >= from).toList();
      if (later.size() >= YOUNG) {
        int first = random.nextInt(later.size() - YOUNG + 1);
        events.addAll(later.subList(first, first + YOUNG));
      }
    }
    names.subList(young.size(), names.size()).forEach(name -> events.addAll(keys.get(name)));
    return new PanelRun(job).following(young).addAll(events).intervals;
  }

  /** The forecasts of the panel's last steps, made before them. */
  private static List<Interval> forecasts(String job, Map<String, List<Event>> keys, int horizon) {
    List<Event> all = keys.values().stream().flatMap(List::stream).toList();
    long[] times = all.stream().mapToLong(Event::time).distinct().sorted().toArray();
    long cut = times[times.length - horizon];
    Map<String, double[]> later = new HashMap<>();
    all.stream()
        .filter(event -> event.time() >= cut)
        .forEach(event -> later.put(event.key() + event.time(), event.values()));
    PanelRun run = new PanelRun(job).addAll(all.stream().filter(e -> e.time() < cut).toList());
    return run.finish().forecasts.stream()
        .filter(forecast -> later.containsKey(forecast.key() + forecast.time()))
        .map(forecast -> PanelRun.met(forecast, later.get(forecast.key() + forecast.time())[0]))
        .toList();
  }
}
