package io.driftline.bandit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.bandit.PolicyValue.Figure;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PolicyValueTest {
  @Test
  void estimatesFollowTheirFormulas() {
    PolicyValue value = new PolicyValue(0);
    value.add(2, 1, 0.5, 0.5);
    value.add(0, 7, 0.5, 0.25);
    value.add(4, 0, 0.5, 0.5);
    assertThat(value.selfNormalised().value()).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(value.selfNormalised().standardError())
        .isCloseTo(Math.hypot(2 * 2.0 / 3, 4 / 3.0) / 6, within(1e-12));
    assertThat(value.doublyRobust().value()).isCloseTo((1.5 + 0.25 - 1.5) / 3, within(1e-12));
    assertThat(value.effectiveRounds()).isCloseTo(36.0 / 20, within(1e-12));
  }

  @Test
  void aTargetThatTheLogNeverPlayedHasNoValue() {
    PolicyValue value = new PolicyValue(0);
    value.add(0, 1, 0.5, 0.5);
    value.add(0, 0, 0.5, 0.5);
    assertThat(List.of(value.replay(), value.selfNormalised(), value.doublyRobust()))
        .allSatisfy(figure -> assertThat(figure.value()).isNaN());
  }

  /** The target arm pays with chance x, so its value is 1/2; the log prefers it where x is high. */
  @Test
  void intervalsCoverTheKnownValueAsOftenAsTheyClaim() {
    Random random = new Random(1);
    int logs = 1000;
    double[] covered = new double[3];
    for (int log = 0; log < logs; log++) {
      PolicyValue value = new PolicyValue(log);
      for (int round = 0; round < 1000; round++) {
        double x = random.nextDouble();
        double propensity = 0.15 + 0.7 * x;
        boolean played = random.nextDouble() < propensity;
        double reward = random.nextDouble() < (played ? x : 0.2) ? 1 : 0;
        value.add(played ? 1 / propensity : 0, reward, 0.3, 0.3);
      }
      List<Figure> figures = List.of(value.replay(), value.selfNormalised(), value.doublyRobust());
      for (int i = 0; i < covered.length; i++) {
        Figure figure = figures.get(i);
        covered[i] +=
            Math.abs(figure.value() - 0.5) < 1.96 * figure.standardError() ? 1.0 / logs : 0;
      }
    }
    assertThat(covered).containsExactly(new double[] {0.95, 0.95, 0.95}, within(0.02));
  }
}
