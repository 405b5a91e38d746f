package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.component.Drift;
import io.driftline.component.Term;
import io.driftline.family.Families;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The state is the level, the slope, and then the level's variance, theirs and the slope's. */
class KeyTuningTest {
  private final GlmStructure model =
      DynamicGlm.builder()
          .response("y", Families.gaussian(1))
          .add(Term.trend(1).priorVariance(4).drift(new Drift.Learnt()))
          .add(Term.regression("x").drift(new Drift.Learnt()))
          .build()
          .structure();
  private final Learner learner = model.newLearner();
  private final KeyTuning tuning = new KeyTuning(model, model.layout().size());
  private final double[] state =
      Arrays.copyOf(
          learner.start(),
          model.layout().size() + tuning.slots().stream().mapToInt(Layout.Slot::size).sum());

  @BeforeEach
  void start() {
    tuning.start(state);
  }

  private void learn(double x, double y) {
    double[] values = {y, x};
    tuning.observe(state, values);
    learner.update(state, values, 1);
  }

  @Test
  void theResultIsRidgeRegressionWithTheScaleThatWasFoundLast() {
    learn(100, 1);
    learn(101, 2);
    learn(109, 5);

    // From the first x, the normal equations. The scale is half the range: 4.5² = 20.25.
    double a = 3 + 1 / 4.0;
    double b = 1 + 9;
    double c = 1 + 81 + 20.25;
    double determinant = a * c - b * b;
    double slope = (a * 47 - b * 8) / determinant;
    double level = (c * 8 - b * 47) / determinant;
    assertThat(state[1]).isCloseTo(slope, within(1e-8));
    assertThat(state[0]).isCloseTo(level - 100 * slope, within(1e-8));
    assertThat(state[4]).isCloseTo(a / determinant, within(1e-8));
  }

  @Test
  void aSlopeDriftsAboutTheFieldsMeanAndInItsUnits() {
    learn(100, 1);
    learn(120, 2);
    double[] before = state.clone();
    tuning.setRate(state, 0.01);

    // With this gap there are three rewards in three steps, so two steps add 0.02, however taken.
    for (double steps : new double[] {0.5, 1.5}) {
      learner.advance(state, steps, steps, new double[] {0, 0});
      tuning.advance(state, steps, steps, new double[] {0, 0});
    }

    double slopes = 0.02 / (10 * 10);
    assertThat(state[4] - before[4]).isCloseTo(slopes, within(1e-12));
    // The mean leans very slightly towards the later value.
    assertThat(state[3] - before[3]).isCloseTo(-110 * slopes, within(1e-6));
    assertThat(state[2] - before[2]).isCloseTo(0.02 + 110 * 110 * slopes, within(1e-4));
  }
}
