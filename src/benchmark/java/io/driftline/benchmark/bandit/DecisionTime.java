package io.driftline.benchmark.bandit;

import io.driftline.config.Decider;
import io.driftline.learner.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The time of {@link Decider#decide} on the paper's model: 10 arms and 98 coefficients. */
final class DecisionTime {
  private static final int CONTEXTS = 1024;
  private static final int BATCH = 20_000;
  private static final int WARM_UP_BATCHES = 5;
  private static final int BATCHES = 7;

  private DecisionTime() {}

  static void run() {
    System.out.printf(
        "%nAn in-process decision with its probability, 10 arms and k = 98: median of %d batches%n",
        BATCHES);
    for (String policy : List.of("thompson", "thompson-per-arm", "ucb")) {
      // A young posterior leaves more arms in the running, which is the costlier case.
      for (int rewards : new int[] {100, 2000}) {
        double told = micros(policy, rewards, false);
        double untuned = micros(policy, rewards, true);
        System.out.printf(
            "  %-17s after %,5d rewards: %5.1f µs, and %5.1f µs with noise: auto, %.2f times that%n",
            policy, rewards, told, untuned, untuned / told);
      }
    }
  }

  private static double micros(String policy, int rewards, boolean untuned) {
    SignUps world = new SignUps(10, 1e5, 1);
    Player player =
        new Player(untuned ? world.untunedJobFile(policy, 1) : world.jobFile("moments", policy, 1));
    for (int round = 0; round < rewards; round++) {
      double[] values = world.nextVisitor();
      int arm = player.choose(values);
      world.respond(arm, values);
      player.learn(values, arm);
    }
    Decider decider = Decider.load(player.publish());
    List<Map<String, Object>> contexts = new ArrayList<>();
    while (contexts.size() < CONTEXTS) {
      contexts.add(context(player.job.model().fields(), world.nextVisitor()));
    }
    double[] micros = new double[WARM_UP_BATCHES + BATCHES];
    double probabilities = 0;
    for (int batch = 0; batch < micros.length; batch++) {
      long start = System.nanoTime();
      for (int i = 0; i < BATCH; i++) {
        probabilities +=
            decider.decide("request-" + i, 0, contexts.get(i % CONTEXTS)).probability();
      }
      micros[batch] = (System.nanoTime() - start) / 1e3 / BATCH;
    }
    // Using the results keeps the compiler from dropping the work.
    if (!(probabilities > 0)) {
      throw new IllegalStateException("no decision had a probability");
    }
    Arrays.sort(micros, WARM_UP_BATCHES, micros.length);
    return micros[WARM_UP_BATCHES + BATCHES / 2];
  }

  /** The fields that are present, by name. */
  static Map<String, Object> context(List<Field> fields, double[] values) {
    Map<String, Object> context = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      List<String> levels = fields.get(i).levels();
      if (!Double.isNaN(values[i])) {
        context.put(
            fields.get(i).name(), levels.isEmpty() ? values[i] : levels.get((int) values[i]));
      }
    }
    return context;
  }
}
