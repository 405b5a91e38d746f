package io.driftline.benchmark.bandit;

import java.util.Arrays;

/**
 * One run of the paper's simulation. The three rates are averages over the rounds so far.
 *
 * @param best the best arm of each round
 * @param missed the share of rounds in which another was played
 * @param randomRegret the regret of choosing arms at random
 */
record PaperRun(
    double[] best, double[] played, double[] missed, double[] regret, double[] randomRegret) {
  static final int ROUNDS = 2000;

  static PaperRun play(SignUps world, Player player) {
    PaperRun run =
        new PaperRun(
            new double[ROUNDS],
            new double[ROUNDS],
            new double[ROUNDS],
            new double[ROUNDS],
            new double[ROUNDS]);
    for (int round = 0; round < ROUNDS; round++) {
      double[] values = world.nextVisitor();
      int arm = player.choose(values);
      world.respond(arm, values);
      player.learn(values, arm);
      double[] chances = world.chances();
      int best = world.bestArm();
      run.best[round] = best;
      run.played[round] = arm;
      average(run.missed, round, arm == best ? 0 : 1);
      average(run.regret, round, chances[best] - chances[arm]);
      average(
          run.randomRegret, round, chances[best] - Arrays.stream(chances).average().orElseThrow());
    }
    return run;
  }

  private static void average(double[] rates, int round, double value) {
    double before = round == 0 ? 0 : rates[round - 1];
    rates[round] = before + (value - before) / (round + 1);
  }
}
