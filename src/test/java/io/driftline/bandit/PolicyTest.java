package io.driftline.bandit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final Payoff RISING = new Formula(1, 1, signal -> signal[0]);
  private static final Payoff TWO_ENTRIES =
      new Formula(2, 0, signal -> Math.exp(signal[0]) - 2 * signal[1]);

  private record Formula(int entries, int direction, ToDoubleFunction<double[]> reward)
      implements Payoff {
    @Override
    public double of(double[] signal) {
      return reward.applyAsDouble(signal);
    }
  }

  /** Signals that are {@code means + loadings · z} for standard normal z. */
  private record Factors(int arms, double[] means, double[][] loadings) implements ArmSignals {
    static Factors random(int arms, int entries, int factors, long seed) {
      Random random = new Random(seed);
      double[][] loadings = new double[arms * entries][];
      for (int i = 0; i < loadings.length; i++) {
        loadings[i] = random.doubles(factors, -0.6, 0.6).toArray();
      }
      return new Factors(arms, random.doubles(loadings.length, -0.3, 0.3).toArray(), loadings);
    }

    @Override
    public double mean(int index) {
      return means[index];
    }

    @Override
    public double covariance(int first, int second) {
      return dot(loadings[first], loadings[second]);
    }
  }

  @Property(tries = 40, seed = "1")
  void raceProbabilitiesSumToOneAtAnyMixOfScales(
      @ForAll @IntRange(min = 1, max = 60) int arms, @ForAll long seed) {
    Random random = new Random(seed);
    double[] mean = random.doubles(arms, -1, 1).toArray();
    double[] deviation =
        random.doubles(arms, -12, 3).map(log -> log < -11 ? 0 : Math.exp(log)).toArray();
    NormalArgmax race = new NormalArgmax(mean, deviation);
    assertThat(IntStream.range(0, arms).mapToDouble(race::probability).sum())
        .isCloseTo(1, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"2,1", "3,1", "16,1", "200,1", "4,0"})
  void equalArmsShareAlike(int arms, double deviation) {
    double[] deviations = IntStream.range(0, arms).mapToDouble(arm -> deviation).toArray();
    assertThat(new NormalArgmax(new double[arms], deviations).probability(1) * arms)
        .isCloseTo(1, within(2e-5));
  }

  @ParameterizedTest
  @CsvSource({"0.3,1,1", "-2,0.001,1", "2,1,0.001", "-4,1,0.5", "0.5,0,1", "0.5,1,0"})
  void twoArmsFollowTheClosedForm(double lead, double first, double second) {
    NormalArgmax race = new NormalArgmax(new double[] {lead, 0}, new double[] {first, second});
    assertThat(race.probability(0))
        .isCloseTo(NORMAL.cumulativeProbability(lead / Math.hypot(first, second)), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "THOMPSON,2,1,3",
    "THOMPSON,3,1,9",
    "THOMPSON,6,1,8",
    "THOMPSON,6,1,2",
    "THOMPSON,4,2,5",
    "THOMPSON_PER_ARM,5,1,3",
    "THOMPSON_PER_ARM,4,2,5"
  })
  void choicesAndProbabilitiesMatchDrawingTheCoefficients(
      Policy.Kind kind, int arms, int entries, int factors) {
    Factors signals = Factors.random(arms, entries, factors, arms + factors);
    Payoff payoff = entries == 1 ? RISING : TWO_ENTRIES;
    Thompson thompson = new Thompson(new Policy(kind, 1, 0, 128), payoff);
    int requests = 10_000;
    double[] chosen = new double[arms];
    double[] stated = new double[arms];
    for (int id = 0; id < requests; id++) {
      UniformRandomProvider random = Seeds.forRequest(1, "key", "r" + id);
      ArmDistribution lottery = thompson.lottery(signals, random);
      int arm = lottery.draw(random);
      assertThat(lottery.probability(arm)).isPositive();
      chosen[arm] += 1.0 / requests;
      stated[id % arms] += lottery.probability(id % arms) * arms / requests;
    }
    double[] expected = bruteForce(signals, payoff, kind == Policy.Kind.THOMPSON);
    assertThat(chosen).containsExactly(expected, within(0.018));
    assertThat(stated).containsExactly(expected, within(0.006));
  }

  @Test
  void whatAllArmsShareChangesNoProbability() {
    double[][] loadings = {{30, 1, 0, 0, 0}, {30, 0, 1, 0, 0}, {30, 0, 0, 1, 0}, {30, 0, 0, 0, 1}};
    ArmDistribution lottery =
        new Thompson(Policy.of(Policy.Kind.THOMPSON), RISING)
            .lottery(new Factors(4, new double[4], loadings), Seeds.forRequest(1, "k", "i"));
    assertThat(lottery.probability(2)).isCloseTo(0.25, within(1e-6));
  }

  @Test
  void upperBoundWeighsMeanAgainstDoubt() {
    Factors signals = new Factors(2, new double[] {1, 0}, new double[][] {{0.1, 0}, {0, 0.6}});
    assertThat(UpperBound.choose(signals, RISING, 1.9)).isZero();
    assertThat(UpperBound.choose(signals, RISING, 2.1)).isOne();
    assertThat(UpperBound.choose(signals, new Formula(1, -1, s -> -s[0]), 0)).isOne();
  }

  @Test
  void upperBoundOfASumUsesItsWholeVariance() {
    // The second arm's sum has mean 0 and deviation 5; the first is known to be 10.
    Factors signals =
        new Factors(2, new double[] {4, 6, 0, 0}, new double[][] {{0, 0}, {0, 0}, {3, 0}, {0, 4}});
    Payoff sum = new Formula(2, 0, signal -> signal[0] + signal[1]);
    assertThat(UpperBound.choose(signals, sum, 1.99)).isZero();
    assertThat(UpperBound.choose(signals, sum, 2.01)).isOne();
  }

  @Test
  void seedKeyAndIdEachChangeTheDraws() {
    assertThat(
            new long[] {
              Seeds.forRequest(1, "ab", "c").nextLong(), Seeds.forRequest(2, "ab", "c").nextLong(),
              Seeds.forRequest(1, "a", "bc").nextLong(), Seeds.forRequest(1, "ab", "d").nextLong()
            })
        .doesNotHaveDuplicates()
        .contains(Seeds.forRequest(1, "ab", "c").nextLong());
  }

  private static double[] bruteForce(Factors signals, Payoff payoff, boolean oneDraw) {
    Random random = new Random(5);
    int rounds = 100_000;
    double[] share = new double[signals.arms()];
    double[] z = new double[signals.loadings()[0].length];
    double[] signal = new double[payoff.entries()];
    for (int round = 0; round < rounds; round++) {
      int winner = 0;
      double best = Double.NEGATIVE_INFINITY;
      for (int arm = 0; arm < share.length; arm++) {
        for (int i = 0; i < z.length && (arm == 0 || !oneDraw); i++) {
          z[i] = random.nextGaussian();
        }
        for (int e = 0; e < signal.length; e++) {
          int index = arm * signal.length + e;
          signal[e] = signals.mean(index) + dot(signals.loadings()[index], z);
        }
        if (payoff.of(signal) > best) {
          best = payoff.of(signal);
          winner = arm;
        }
      }
      share[winner] += 1.0 / rounds;
    }
    return share;
  }

  private static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
