package io.driftline.benchmark.bandit;

import java.util.StringJoiner;

/** Driftline with a logistic regression for each arm, on the features that the others see. */
final class Driftline implements Agent {
  private static final String JOB =
      """
      clock: {step: event}
      model:
        response: {field: y, family: bernoulli}
        components:
          - {type: trend, order: 1, per-arm: true, noise: %1$s, prior: {mean: 0, variance: %2$s}}
          - {type: regression, fields: %3$s, per-arm: true, noise: %1$s, prior: {variance: %2$s}}
      bandit: {arms: %4$s, policy: %5$s, exploration: %6$s, seed: %7$d}
      """;

  private static final String DEFAULT_JOB =
      """
      clock: {step: event}
      model: {response: {field: y}, fields: %s}
      bandit: {arms: %s, seed: %d}
      """;

  private final Player player;

  private Driftline(String jobFile) {
    player = new Player(jobFile);
  }

  /** The job file names nothing but the problem's fields and arms. */
  static Agent byDefault(Problem problem, long seed) {
    return new Driftline(DEFAULT_JOB.formatted(fields(problem), Player.arms(problem.arms()), seed));
  }

  private static String fields(Problem problem) {
    StringJoiner fields = new StringJoiner(", ", "[", "]");
    for (int i = 0; i < problem.levels().length; i++) {
      int levels = problem.levels()[i];
      String category = "{field: x%d, levels: %s, baseline: none}";
      fields.add(levels == 0 ? "x" + i : category.formatted(i, Player.arms(levels)));
    }
    return fields.toString();
  }

  static Contender.Factory of(String policy) {
    return (problem, tuning, seed) ->
        new Driftline(
            JOB.formatted(
                tuning.text("noise"),
                tuning.text("prior"),
                fields(problem),
                Player.arms(problem.arms()),
                policy,
                tuning.text("exploration"),
                seed));
  }

  @Override
  public int choose(double[] context) {
    return player.choose(values(Double.NaN, context));
  }

  @Override
  public void learn(double[] context, int arm, double reward) {
    player.learn(values(reward, context), arm);
  }

  private static double[] values(double reward, double[] context) {
    double[] values = new double[context.length + 1];
    values[0] = reward;
    System.arraycopy(context, 0, values, 1, context.length);
    return values;
  }
}
