package io.driftline.pool;

import static io.driftline.testing.Shops.DAY;
import static io.driftline.testing.Shops.chain;
import static io.driftline.testing.Shops.key;
import static io.driftline.testing.Shops.sales;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.learner.Event;
import io.driftline.monitor.Interval;
import io.driftline.testing.PanelRun;
import io.driftline.testing.Shops;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A new key in groups that are negative, tight, small or sparse. */
class OddGroupsTest {
  private static final String JOB =
      "{clock: {step: 1d}, model: {response: {field: y}, pool: {by: [item]}}}";
  private static final String NEW = key("tea", "new");
  private static final String VAST = key("tea", "vast");

  @Test
  void aNegativeGroupLendsItsWeekAsAPositiveOneDoes() {
    List<Interval> above = sixDaysOfANewKey(1);
    List<Interval> below = sixDaysOfANewKey(-1);

    for (int i = 0; i < 6; i++) {
      assertThat(below.get(i).mean()[0]).isCloseTo(-above.get(i).mean()[0], withinPercentage(20));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.999, 64.9, 291.5, -291.5, 1_005_000})
  void theFirstIntervalHoldsTheValueThatEveryMemberHas(double value) {
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      events.add(Event.of(key("tea", i % 10), i / 10 * DAY, value));
    }

    Interval first = firstAfter(events, 30);

    assertThat(first.lower()[0]).isCloseTo(value, withinPercentage(4)).isLessThan(value);
    assertThat(first.upper()[0]).isCloseTo(value, withinPercentage(4)).isGreaterThan(value);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aVastMemberDoesNotWidenTheFirstIntervalInASmallGroup(int others) {
    List<Event> events = chain("tea", others, 100, day -> 1);
    events.addAll(sales(VAST, 0, 100, day -> 1e12));

    assertThat(firstAfter(events, 100).upper()[0]).isBetween(200.0, 300.0);
  }

  @Test
  void aVastMemberDoesNotWidenTheFirstIntervalAmongZeros() {
    List<Event> events = sales(VAST, 0, 100, day -> 1e12);
    for (int i = 0; i < 1900; i++) {
      events.add(Event.of(key("tea", i % 19), i / 19 * DAY, i % 10 == 0 ? 1 : 0));
    }

    assertThat(firstAfter(events, 100).upper()[0]).isBetween(1.0, 2.0);
  }

  @Test
  void severalLargeMembersDoWidenIt() {
    List<Event> events = chain("tea", 4, 100, day -> 1);
    events.addAll(sales(VAST, 0, 100, day -> 1e9));
    events.addAll(sales(key("tea", "also vast"), 0, 100, day -> 1e9));

    assertThat(firstAfter(events, 100).upper()[0]).isGreaterThan(1e9);
  }

  private static List<Interval> sixDaysOfANewKey(int sign) {
    List<Event> events = chain("tea", 10, 100, day -> sign * Shops.week(day));
    events.addAll(sales(NEW, 94, 100, day -> sign * 150 * Shops.week(day)));
    return new PanelRun(JOB).addAll(events).intervalsOf(NEW);
  }

  private static Interval firstAfter(List<Event> events, int day) {
    events.add(Event.of(NEW, day * DAY, 1));
    return new PanelRun(JOB).addAll(events).intervalsOf(NEW).get(0);
  }
}
