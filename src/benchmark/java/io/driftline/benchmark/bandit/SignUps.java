package io.driftline.benchmark.bandit;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The world of Gómez-Uribe's section 5.1: three responses that share the coefficients of (48). */
final class SignUps {
  static final int RESPONSES = 3;
  static final int NUMBERS = 5;
  static final int LEVELS = 3;

  private static final int BLOCK = NUMBERS + LEVELS;
  private static final double CONTEXT_CORRELATION = -0.1;
  private static final double NOISE_CORRELATION = 0.2;

  private final Random random;
  private final int arms;
  private final double rate;
  private final double[] deviations = new double[NUMBERS];
  private final double[][] numbers = new double[RESPONSES][NUMBERS];
  private int level;

  // Each arm's level, the shared block, then each arm's block.
  private final double[] theta;

  /** {@code rate} is the paper's c₁. */
  SignUps(int arms, double rate, long seed) {
    this.arms = arms;
    this.rate = rate;
    random = new Random(seed);
    theta = new double[arms + BLOCK * (arms + 1)];
    Arrays.setAll(theta, i -> Math.sqrt(random.nextExponential()) * random.nextGaussian());
    Arrays.setAll(deviations, i -> Math.sqrt(random.nextExponential()));
  }

  /** The learner is told the mean of the diagonal of W, but not each round's W as in the paper. */
  String jobFile(String update, String policy, long seed) {
    return jobFile(
        "noise: %s, prior: {mean: 0, variance: 1}".formatted(1 / rate), update, policy, seed);
  }

  /** The learner is told neither the drift nor the prior. */
  String untunedJobFile(String policy, long seed) {
    return jobFile("noise: auto", "moments", policy, seed);
  }

  private String jobFile(String tuning, String update, String policy, long seed) {
    String slopes = "fields: {y1: %s, y2: %s, y3: %s}".formatted(fields(0), fields(1), fields(2));
    String levels = "fields: [{field: d, levels: [0, 1, 2], baseline: none}]";
    String common = "shared: true, " + tuning;
    return """
    clock: {step: event}
    model:
      response:
        - {field: y1, family: bernoulli}
        - {field: y2, family: gaussian, variance: 1}
        - {field: y3, family: bernoulli}
      update: %1$s
      components:
        - {type: trend, order: 1, per-arm: true, %4$s}
        - {type: regression, %2$s, %4$s}
        - {type: regression, %3$s, %4$s}
        - {type: regression, %2$s, per-arm: true, %4$s}
        - {type: regression, %3$s, per-arm: true, %4$s}
    bandit: {arms: %5$s, policy: %6$s, reward: y1, seed: %7$d}
    """
        .formatted(update, slopes, levels, common, Player.arms(arms), policy, seed);
  }

  /** Lets the coefficients drift, and gives the next visitor's values with no response. */
  double[] nextVisitor() {
    double together = Math.sqrt(NOISE_CORRELATION) * random.nextGaussian();
    for (int i = 0; i < theta.length; i++) {
      double own = Math.sqrt(1 - NOISE_CORRELATION) * random.nextGaussian();
      theta[i] += Math.sqrt(random.nextExponential() / rate) * (together + own);
    }
    double[] values = new double[RESPONSES + RESPONSES * NUMBERS + 1];
    Arrays.fill(values, Double.NaN);
    for (int response = 0; response < RESPONSES; response++) {
      drawNumbers(numbers[response]);
      System.arraycopy(numbers[response], 0, values, RESPONSES + response * NUMBERS, NUMBERS);
    }
    level = random.nextInt(LEVELS);
    values[values.length - 1] = level;
    return values;
  }

  /** Each arm's probability of a sign-up by this visitor. */
  double[] chances() {
    return IntStream.range(0, arms).mapToDouble(arm -> Logistic.chance(signal(arm, 0))).toArray();
  }

  /** Judged by the signal, since with fast drift several chances round to 1. */
  int bestArm() {
    return Logistic.largest(IntStream.range(0, arms).mapToDouble(arm -> signal(arm, 0)).toArray());
  }

  /** Writes this visitor's responses to an arm at the start of the values. */
  void respond(int arm, double[] values) {
    values[0] = random.nextDouble() < Logistic.chance(signal(arm, 0)) ? 1 : 0;
    values[1] = signal(arm, 1) + random.nextGaussian();
    values[2] = random.nextDouble() < Logistic.chance(signal(arm, 2)) ? 1 : 0;
  }

  private double signal(int arm, int response) {
    double signal = theta[arm];
    for (int block : new int[] {arms, arms + BLOCK * (arm + 1)}) {
      for (int i = 0; i < NUMBERS; i++) {
        signal += theta[block + i] * numbers[response][i];
      }
      signal += theta[block + NUMBERS + level];
    }
    return signal;
  }

  /** An equicorrelation matrix has the eigenvalue 1 + (n − 1)ρ along the ones, else 1 − ρ. */
  private void drawNumbers(double[] out) {
    Arrays.setAll(out, i -> random.nextGaussian());
    double mean = Arrays.stream(out).average().orElseThrow();
    double along = Math.sqrt(1 + (NUMBERS - 1) * CONTEXT_CORRELATION);
    double across = Math.sqrt(1 - CONTEXT_CORRELATION);
    Arrays.setAll(out, i -> deviations[i] * (along * mean + across * (out[i] - mean)));
  }

  private static List<String> fields(int response) {
    return IntStream.range(0, NUMBERS).mapToObj(i -> "x" + (response + 1) + (i + 1)).toList();
  }
}
