package io.driftline.io.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ValueSampleTest {
  private static final long MINUTE = 60_000;

  @Test
  void keepsTheSameKeysInAnyOrder() {
    List<Event> events = new ArrayList<>();
    for (int key = 0; key < 40; key++) {
      for (int t = 0; t < 5; t++) {
        events.add(Event.of("k" + key, t * MINUTE, 1000 * key + t));
      }
    }
    List<double[]> ordered = sample(events, Clock.grid("1min"));
    Collections.shuffle(events, new Random(1));
    assertThat(sample(events, Clock.grid("1min"))).hasSize(16).containsExactlyElementsOf(ordered);
  }

  @Test
  void aLongKeyGivesItsEarliestSteps() {
    List<Event> events = new ArrayList<>();
    IntStream.range(0, 4 * EarliestValues.LIMIT)
        .forEach(t -> events.add(Event.of("a", t * MINUTE, t)));
    Collections.shuffle(events, new Random(1));
    assertThat(sample(events, Clock.grid("1min")).get(0))
        .isEqualTo(IntStream.range(0, EarliestValues.LIMIT).asDoubleStream().toArray());
  }

  @Test
  void averagesAStepAndLeavesOutQuestionsAndAStrayTime() {
    long start = 1_000_000 * MINUTE;
    List<Event> events =
        List.of(
            Event.of("a", 0, 99),
            Event.of("a", start, 1),
            Event.of("a", start + 1, 3),
            Event.of("a", start + MINUTE, Double.NaN),
            Event.of("a", start + 2 * MINUTE, 5));
    assertThat(sample(events, Clock.grid("1min")).get(0))
        .isEqualTo(new double[] {2, Double.NaN, 5});
  }

  @Test
  void rowsWithoutATimeKeepTheirOrder() {
    List<Event> events =
        IntStream.of(3, 1, 2).mapToObj(y -> Event.of("a", Event.NO_TIME, y)).toList();
    assertThat(sample(events, Clock.EVENT).get(0)).containsExactly(3, 1, 2);
  }

  private static List<double[]> sample(List<Event> events, Clock clock) {
    ValueSample sample = new ValueSample();
    events.forEach(sample::add);
    return sample.series(clock).stream().map(SteppedSeries::values).toList();
  }
}
