package io.driftline.pool;

import static io.driftline.testing.Shops.DAY;
import static io.driftline.testing.Shops.chain;
import static io.driftline.testing.Shops.key;
import static io.driftline.testing.Shops.sales;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Interval;
import io.driftline.testing.IntervalScores;
import io.driftline.testing.PanelRun;
import io.driftline.testing.Shops;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys in a pool, against the truth of simulated shops. */
class PoolingTest {
  private static final String POOL = ", pool: {by: [item]}";
  private static final String NEW = key("tea", "new");
  private static final List<Event> TEA = chain("tea", 10, 100, Shops::week);

  @Test
  void noValueChangesAPredictionOfItsOwnStepOrAnEarlierOne() {
    List<Event> events = with(TEA, sales(NEW, 40, 100, Shops::week));
    PanelRun before = run(POOL, "", events);
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      List<Event> changed = new ArrayList<>(events);
      int at = random.nextInt(events.size());
      Event old = events.get(at);
      changed.set(at, Event.of(old.key(), old.time(), 1.3 * old.values()[0]));

      PanelRun after = run(POOL, "", changed);

      assertThat(predictions(after, old.time())).isEqualTo(predictions(before, old.time()));
      String other = key("tea", old.key().equals(key("tea", 0)) ? 1 : 0);
      if (old.time() < 99 * DAY && !old.key().equals(NEW)) {
        assertThat(last(after, other).mean()).isNotEqualTo(last(before, other).mean());
      }
    }
  }

  @Test
  void theOrderOfTheMembersChangesNoBit() {
    List<Event> events = promoted(12, 60);
    List<Event> shuffled = new ArrayList<>(events);
    Collections.shuffle(shuffled, new Random(1));
    String model = POOL + ", fields: [promo]";

    assertThat(predictions(run(model, "", shuffled), Long.MAX_VALUE))
        .isEqualTo(predictions(run(model, "", events), Long.MAX_VALUE));
  }

  @Test
  void anotherGroupChangesNothing() {
    List<Event> both = with(TEA, chain("rum", 5, 100, day -> day));

    assertThat(last(run(POOL, "", both), key("tea", 3)).upper())
        .isEqualTo(last(run(POOL, "", TEA), key("tea", 3)).upper());
  }

  @Test
  void aNewKeysFirstIntervalIsWhereItsGroupLiesThatDay() {
    // Day 94 has 1.7 times the usual level, which is 100 to 200.
    Interval first = last(run(POOL, "", with(TEA, List.of(Event.of(NEW, 94 * DAY, 1)))), NEW);

    assertThat(first.mean()[0]).isCloseTo(1.7 * 150, withinPercentage(5));
    assertThat(first.lower()[0]).isBetween(50.0, 1.7 * 100);
    assertThat(first.upper()[0]).isBetween(1.7 * 200, 4.0 * 200);
  }

  @Test
  void twoEventsAreEnoughForForecastsAndTicksWithTheGroupsWeek() {
    List<Event> events = with(TEA, sales(NEW, 98, 100, day -> 500 * Shops.week(day)));
    PanelRun run = run(POOL, "horizon: 14, heartbeat: 1d", events).finish().tickUntil(107 * DAY);

    List<Forecast> forecasts = run.forecasts.stream().filter(f -> f.key().equals(NEW)).toList();
    List<Interval> ticks = run.intervalsOf(NEW).subList(2, 9);
    assertThat(forecasts).hasSize(14);
    for (Forecast forecast : forecasts) {
      double truth = 500 * Shops.week((int) (forecast.time() / DAY));
      assertThat(forecast.mean()[0]).isCloseTo(truth, withinPercentage(15));
      assertThat(truth).isBetween(forecast.lower()[0], forecast.upper()[0]);
    }
    for (int i = 0; i < ticks.size(); i++) {
      assertThat(ticks.get(i).kind()).isEqualTo(Interval.Kind.TICK);
      assertThat(ticks.get(i).mean()).isEqualTo(forecasts.get(i).mean());
    }
  }

  @Test
  void aKeyExpectsAHolidayThatOnlyItsGroupHasSeen() {
    IntToDoubleFunction shape =
        day -> LocalDate.ofEpochDay(day).toString().endsWith("12-25") ? 0.3 : 1;
    int christmas = (int) LocalDate.of(1972, 12, 25).toEpochDay();
    List<Event> events =
        with(
            chain("tea", 4, christmas + 1, shape),
            sales(NEW, christmas - 5, christmas + 1, day -> 100 * shape.applyAsDouble(day)));

    Interval holiday = last(run(POOL + ", holidays: {country: US}", "", events), NEW);

    assertThat(holiday.mean()[0]).isBetween(25.0, 65.0);
    assertThat(holiday.y()[0]).isBetween(holiday.lower()[0], holiday.upper()[0]);
  }

  @Test
  void aKeyExpectsTheEffectOfAPromotionThatOnlyItsGroupHasHad() {
    List<Event> events = promoted(12, 100);
    for (int day = 96; day < 100; day++) {
      events.add(Event.of(NEW, day * DAY, 100 + day % 2, day == 99 ? 1 : 0));
    }

    // The truth is 200, and the key alone expects about 100.
    assertThat(last(run(POOL + ", fields: [promo]", "", events), NEW).mean()[0])
        .isBetween(150.0, 220.0);
  }

  @Test
  void aSparseKeyKeepsBorrowingTheWeek() {
    Random random = new Random(1);
    List<Event> events = new ArrayList<>();
    for (int shop = 0; shop < 200; shop++) {
      for (int day = 0; day < 120; day++) {
        double chance = day % 7 == 3 ? 0.4 : 0.05;
        events.add(Event.of(key("tea", shop), day * DAY, random.nextDouble() < chance ? 1 : 0));
      }
    }

    assertThat(missOfTheChance(run(POOL, "", events)))
        .isLessThan(0.8 * missOfTheChance(run("", "", events)));
  }

  @Test
  void aKeyWithAWeekOfItsOwnOverridesItsGroups() {
    List<Event> events =
        with(
            chain("tea", 10, 400, Shops::week),
            sales(NEW, 0, 400, day -> 100 * Shops.week(day + 3)));

    assertThat(scores(run(POOL, "", events), NEW, 50).mae())
        .isLessThan(1.02 * scores(run("", "", events), NEW, 50).mae());
  }

  @ParameterizedTest
  @ValueSource(strings = {"vast", "wild", "spike", "chatty"})
  void oneOddMemberLeavesANewKeyAboutAsWellOff(String kind) {
    Random random = new Random(1);
    IntToDoubleFunction mean =
        switch (kind) {
          case "vast" -> day -> 1e12;
          case "spike" -> day -> day % 10 == 9 ? 1e15 : 150;
          default -> day -> Math.exp(10 * random.nextGaussian()) * (random.nextBoolean() ? 1 : -1);
        };
    List<Event> calm = with(TEA, sales(NEW, 70, 100, day -> 150 * Shops.week(day)));
    List<Event> odd = new ArrayList<>(calm);
    for (int repeat = kind.equals("chatty") ? 50 : 1; repeat > 0; repeat--) {
      odd.addAll(sales(key("tea", "odd"), 0, 100, mean));
    }

    IntervalScores without = scores(run(POOL, "", calm), NEW, 0);
    IntervalScores beside = scores(run(POOL, "", odd), NEW, 0);

    assertThat(without.mae()).isLessThan(0.5 * scores(run("", "", calm), NEW, 0).mae());
    assertThat(beside.mae()).isLessThan(1.25 * without.mae());
    assertThat(beside.intervalScore()).isLessThan(1.25 * without.intervalScore());
  }

  @Test
  void aPausedKeyTeachesItsGroupNothing() {
    String odd = key("tea", "odd");
    List<Event> events = new ArrayList<>(TEA);
    events.add(new Event(odd, 0, new double[0], new Action.Pause(true), "", 0));
    events.addAll(sales(odd, 0, 100, day -> day));

    assertThat(last(run(POOL, "", events), key("tea", 3)).mean())
        .isEqualTo(last(run(POOL, "", TEA), key("tea", 3)).mean());
  }

  @Test
  void anyNumbersGiveFiniteOrderedIntervals() {
    double[] numbers = {0, 0, 1, -1, 3, 1e-300, 4.9e-324, 1e50, -1e50, 0.5, 1e9, Double.NaN};
    Random random = new Random(1);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      double[] own = random.ints(3, 0, numbers.length).mapToDouble(at -> numbers[at]).toArray();
      for (int day = random.nextInt(20); day < 60; day += 1 + random.nextInt(2)) {
        double x = numbers[random.nextInt(numbers.length - 1)];
        events.add(Event.of(key("i" + i / 4, i), day * DAY, own[random.nextInt(3)], x));
      }
    }

    for (Interval interval : run(POOL + ", fields: [x]", "", events).intervals) {
      assertThat(interval.mean()[0]).isFinite();
      assertThat(interval.lower()[0]).isFinite().isLessThanOrEqualTo(interval.upper()[0]);
      assertThat(interval.upper()[0]).isFinite();
      assertThat(Double.isNaN(interval.y()[0]) || Double.isFinite(interval.logDensity())).isTrue();
    }
  }

  @Test
  void aTotalLearnsOnlyWithTotals() {
    List<String> by = List.of("item");

    assertThat(GroupNames.of(key("tea", 1), by)).isEqualTo("{\"item\":\"tea\"}");
    assertThat(GroupNames.of(key("tea", "*"), by)).isEqualTo(key("tea", "*"));
    assertThat(GroupNames.of("{no json", List.of())).isEqualTo(GroupNames.of("plain", List.of()));
  }

  @Test
  void aLabelIsNamedByItsPath() {
    String key = "{\"name\":\"up\",\"labels\":{\"env\":\"prod\",\"pod\":\"7\"}}";

    assertThat(GroupNames.of(key, List.of("labels.env", "labels.absent", "name")))
        .isEqualTo("{\"name\":\"up\",\"labels.env\":\"prod\"}");
    assertThat(GroupNames.of(key, List.of("labels")))
        .isEqualTo(key.replace("\"name\":\"up\",", ""));
  }

  /** A promotion on one day in five doubles the sales. */
  private static List<Event> promoted(int shops, int days) {
    Random random = new Random(1);
    List<Event> events = new ArrayList<>();
    for (Event plain : chain("tea", shops, days, day -> 1)) {
      int promo = random.nextInt(5) == 0 ? 1 : 0;
      events.add(Event.of(plain.key(), plain.time(), plain.values()[0] * (1 + promo), promo));
    }
    return events;
  }

  private static double missOfTheChance(PanelRun run) {
    return run.intervals.stream()
        .filter(interval -> interval.time() >= 60 * DAY)
        .mapToDouble(i -> Math.abs(i.mean()[0] - (i.time() / DAY % 7 == 3 ? 0.4 : 0.05)))
        .average()
        .orElseThrow();
  }

  private static PanelRun run(String model, String monitor, List<Event> events) {
    String job = "{clock: {step: 1d}, model: {response: {field: y}%s}, monitor: {%s}}";
    return new PanelRun(job.formatted(model, monitor)).addAll(events);
  }

  private static List<Event> with(List<Event> some, List<Event> more) {
    List<Event> all = new ArrayList<>(some);
    all.addAll(more);
    return all;
  }

  private static Interval last(PanelRun run, String key) {
    List<Interval> own = run.intervalsOf(key);
    return own.get(own.size() - 1);
  }

  private static IntervalScores scores(PanelRun run, String key, int from) {
    List<Interval> own = run.intervalsOf(key);
    return IntervalScores.of(own.subList(from, own.size()));
  }

  private static List<String> predictions(PanelRun run, long upTo) {
    return run.intervals.stream()
        .filter(interval -> interval.time() <= upTo)
        .map(i -> i.key() + i.time() + List.of(i.mean()[0], i.lower()[0], i.upper()[0]))
        .sorted()
        .toList();
  }
}
