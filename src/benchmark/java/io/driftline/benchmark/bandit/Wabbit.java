package io.driftline.benchmark.bandit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Random;
import vowpalWabbit.learner.VWActionProbsLearner;
import vowpalWabbit.learner.VWLearners;
import vowpalWabbit.responses.ActionProb;

/** Vowpal Wabbit's {@code --cb_explore_adf}, with separate weights for each arm. */
final class Wabbit implements Agent {
  private final Problem problem;
  private final Random random;
  private final VWActionProbsLearner learner;
  private final double costOfFailure;
  private final String[] lines;
  private double probability;

  Wabbit(Problem problem, Tuning tuning, long seed) {
    this.problem = problem;
    random = new Random(seed);
    costOfFailure = tuning.number("failure-cost");
    lines = new String[problem.arms()];
    String explore =
        switch (tuning.text("explore")) {
          case "greedy" -> "--epsilon 0";
          case "epsilon-0.01" -> "--epsilon 0.01";
          case "epsilon-0.05" -> "--epsilon 0.05";
          case "bag" -> "--bag 4 --greedify --epsilon 0";
          case "cover" -> "--cover 4 --psi 0.01 --nounif --epsilon 0";
          case "regcb" ->
              "--regcbopt --mellowness 0.001 --cb_min_cost %s --cb_max_cost %s"
                  .formatted(costOfFailure - 1, costOfFailure);
          case "squarecb-10" -> "--squarecb --gamma_scale 10";
          default -> "--squarecb --gamma_scale 1000";
        };
    String steps =
        switch (tuning.text("steps")) {
          case "adaptive" -> "";
          case "unnormalised" -> "--adaptive --invariant";
          default -> "--sgd --invariant --power_t 0";
        };
    learner =
        VWLearners.create(
            "--quiet --cb_explore_adf --cb_type mtr --noconstant --random_seed %d -l %s %s %s"
                .formatted(seed, tuning.text("rate"), explore, steps));
  }

  /** Whether the native library loads on this machine. */
  static boolean loads() {
    try {
      VWLearners.create("--quiet").close();
      return true;
    } catch (Exception | LinkageError e) {
      System.out.println("Vowpal Wabbit is skipped: " + e);
      return false;
    }
  }

  @Override
  public int choose(double[] context) {
    double[] features = problem.features(context);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < features.length; i++) {
      if (features[i] != 0) {
        text.append(' ').append(i).append(':').append((float) features[i]);
      }
    }
    for (int arm = 0; arm < lines.length; arm++) {
      lines[arm] = "|arm" + arm + text;
    }
    double left = random.nextDouble();
    int chosen = 0;
    for (ActionProb action : learner.predict(lines).getActionProbs()) {
      if (left >= 0 && action.getProbability() > 0) {
        chosen = action.getAction();
        probability = action.getProbability();
        left -= probability;
      }
    }
    return chosen;
  }

  @Override
  public void learn(double[] context, int arm, double reward) {
    lines[arm] = "0:" + (costOfFailure - reward) + ":" + (float) probability + " " + lines[arm];
    learner.learn(lines);
  }

  @Override
  public void close() {
    try {
      learner.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
