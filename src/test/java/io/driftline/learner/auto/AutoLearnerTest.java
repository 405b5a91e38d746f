package io.driftline.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftline.family.Prediction;
import io.driftline.learner.Estimate;
import io.driftline.learner.Learner;
import io.driftline.monitor.Interval;
import io.driftline.testing.Noise;
import io.driftline.testing.SeriesRun;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class AutoLearnerTest {
  private static final AutoModel WEEKLY = new AutoModel("y", List.of(), List.of(7.0));
  private static final double[] QUESTION = {Double.NaN};

  @Property(tries = 20, seed = "1")
  void advancingComposes(
      @ForAll @DoubleRange(max = 500) double first, @ForAll @DoubleRange(max = 500) double second) {
    double[] y = Noise.gaussian(20, 3).draw(30, 1);
    Fed twice = Fed.with(WEEKLY, y);
    twice.learner().advance(twice.state(), first, first, QUESTION);
    twice.learner().advance(twice.state(), second, second, QUESTION);
    Fed once = Fed.with(WEEKLY, y);
    once.learner().advance(once.state(), first + second, first + second, QUESTION);
    assertThat(twice.predict(22).mean[0])
        .isCloseTo(once.predict(22).mean[0], withinPercentage(1e-6));
    assertThat(twice.predict(22).logDensity).isCloseTo(once.predict(22).logDensity, within(1e-6));
  }

  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void wildInputLeavesEveryNumberFinite(@ForAll long seed) {
    Random random = new Random(seed);
    SeriesRun run = new SeriesRun("{clock: {step: 1d}, model: {response: {field: y}, fields: x}}");
    long time = 0;
    double y = 0;
    double x = 0;
    int calm = 1 + random.nextInt(20);
    for (int i = 0; i < 100; i++) {
      time += 86_400_000L * (random.nextInt(30) == 0 ? 1_000_000 : random.nextInt(3));
      y = random.nextInt(calm) == 0 ? wild(random) : y;
      x = random.nextInt(calm) == 0 ? wild(random) : x;
      run.add(time, y, x);
    }
    assertThat(run.rejections).isEmpty();
    for (Interval at : run.intervals) {
      double[] numbers = {
        at.mean()[0], at.lower()[0], at.upper()[0], at.logDensity(), at.signalVariance()[0]
      };
      assertThat(Arrays.stream(numbers).boxed()).allMatch(Double::isFinite);
      assertThat(at.lower()[0]).isLessThanOrEqualTo(at.upper()[0]);
    }
    for (Estimate estimate : run.estimates) {
      assertThat(
              Stream.of(estimate.mean(), estimate.variance())
                  .flatMapToDouble(Arrays::stream)
                  .boxed())
          .allMatch(Double::isFinite);
    }
  }

  @Test
  void keysThatShareALearnerDoNotTouchEachOther() {
    double[] y = Noise.poisson(3).draw(60, 1);
    Learner shared = WEEKLY.newLearner();
    double[] own = shared.start();
    double[] other = shared.start();
    for (double value : y) {
      shared.predict(other, new double[] {value}, new Prediction(0.9, 1, 1));
      shared.update(own, new double[] {value}, 1);
      shared.update(other, new double[] {-1e6 * value}, 0.5);
      shared.advance(other, 3, 3, QUESTION);
      shared.advance(own, 1, 1, QUESTION);
    }
    assertThat(own).isEqualTo(Fed.with(WEEKLY, y).state());
  }

  private static double wild(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> 0;
      case 1 -> random.nextInt(5);
      case 2 -> random.nextGaussian();
      default -> random.nextGaussian() * Math.pow(10, random.nextInt(80) - 40);
    };
  }
}
