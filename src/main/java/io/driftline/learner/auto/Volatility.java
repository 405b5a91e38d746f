package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;
import io.driftline.learner.bank.ModelWeights;

/**
 * Turns a forecast's variance into the width and tails that its errors have really shown: by the
 * time of day or year, by the last few errors, and on each side.
 */
final class Volatility {
  // Guesses at how far the variance follows recent errors, each tried with light and heavy tails.
  private static final double[] REACTIONS = {0, 0.4, 0.8};
  private static final int[] FREEDOMS = {40, 4};
  private static final int GUESSES = REACTIONS.length * FREEDOMS.length;
  private static final int MAX_PHASES = 24;
  private static final double TAIL = 0.025;
  private static final double MEMORY = 0.997;
  private static final double RECENT_RATE = 0.3;
  private static final double PHASE_PRIOR = 30;
  private static final double PHASE_MEMORY = 0.98;
  private static final double BIAS_PRIOR = 300;
  private static final double BIAS_MEMORY = 0.995;
  private static final double SIDE_RATE = 0.012;
  // Squared scales as shares of the variance, which is learnt from clipped errors.
  private static final double LIGHT_SCALE = 0.95;
  private static final double HEAVY_SCALE = 0.6;
  private static final double SUBSIDED = 0.03;
  private static final double EXTRA_FREEDOM = 2;
  private static final double MIN_FREEDOM = 4;
  private static final double RECENT_CLIP = 0.5;

  /** The Student t of the error, after {@link #project}. */
  double lowerScale;

  double upperScale;
  int freedom;
  double deviation;

  private final Design design;
  private final ModelWeights weights;
  private final int phases;
  private final int byPhase;
  private final int overall;
  private final int recent;
  private final int sides;
  private final double[] shares = new double[GUESSES];
  private final double[] squaredScales = new double[GUESSES];
  private final double[] scores = new double[GUESSES];
  private int phase;
  private double usual;
  private double bias;
  private double seasonal;

  Volatility(Design design, SlotAllocator slots) {
    this.design = design;
    phases = design.periods.length == 0 ? 0 : (int) Math.min(MAX_PHASES, design.periods[0]);
    weights = new ModelWeights(slots.take("weights of volatilities", GUESSES), GUESSES, MEMORY);
    byPhase = slots.take("excess variance by phase", 2 * phases);
    overall = slots.take("excess variance", 2);
    recent = slots.take("recent excess variance", 1);
    sides = slots.take("log widths below and above", 2);
  }

  void project(double[] state, double variance, double evidence, Moment now) {

    bias = ratio(state, overall, BIAS_PRIOR);
    seasonal = 1;
    if (phases > 0) {
      phase = byPhase + 2 * (int) ((design.phase(state, 0) * phases + 1e-6) % phases);
      seasonal = ratio(state, phase, PHASE_PRIOR);
    }
    usual = variance * bias * seasonal;
    double excess = state[recent] * fading(now);
    weights.read(state, shares);
    double squaredScale = 0;
    double heaviness = 0;
    double total = 0;
    for (int i = 0; i < GUESSES; i++) {
      boolean heavy = i >= REACTIONS.length;
      double own = usual * (1 + REACTIONS[i % REACTIONS.length] * excess);
      squaredScales[i] = own * (heavy ? HEAVY_SCALE : LIGHT_SCALE);
      squaredScale += shares[i] * squaredScales[i];
      heaviness += shares[i] / FREEDOMS[heavy ? 1 : 0];
      total += shares[i] * own;
    }
    // A variance learnt from few errors makes the tails heavier still.
    double youth = Math.max(0, 1 / (evidence + EXTRA_FREEDOM) - 0.015);
    double least = evidence < 2 ? 2 : MIN_FREEDOM;
    freedom = 2 * (int) Math.round(Math.max(least, 1 / (heaviness + youth)) / 2);
    deviation = Math.sqrt(total);
    double scale = Math.sqrt(squaredScale);
    lowerScale = scale * Math.exp(state[sides]);
    upperScale = scale * Math.exp(state[sides + 1]);
  }

  /**
   * Learns from an error, after {@link #project}. Returns whether the errors have for some time
   * been far too small for the learnt noise. A repeated value, as in a run of zeros, does not show
   * that.
   */
  boolean learn(double[] state, double error, double rounding, Moment now) {
    double square = error * error;
    for (int i = 0; i < GUESSES; i++) {
      int own = FREEDOMS[i / REACTIONS.length];
      double squaredScale = squaredScales[i] + rounding;
      // Clipped, or one outlier would fatten the tails enough to hide the next.
      double bounded = Math.min(square, now.clip * (deviation * deviation + rounding));
      scores[i] =
          EvenT.logDensity(own, Math.sqrt(bounded / squaredScale)) - Math.log(squaredScale) / 2;
    }
    weights.reward(state, scores, 1);
    double ratio = square / usual;
    double limit = now.clip * (1 + rounding / usual);
    double excess = state[recent] * fading(now);
    double capped = Math.min(ratio, RECENT_CLIP * limit * Math.max(1, 1 + excess));
    state[recent] = excess + RECENT_RATE * (capped - 1 - excess);
    ratio = Math.min(ratio, limit);
    note(state, overall, ratio * bias, BIAS_MEMORY);
    if (phases > 0) {
      note(state, phase, ratio * seasonal, PHASE_MEMORY);
    }
    // Small counts cannot miss by the stated share, so they are not calibrated.
    if (rounding < 0.05 * deviation * deviation || (now.sparse && !now.counts)) {
      double reach = EvenT.upperQuantile(freedom);
      calibrate(state, sides, -error > reach * lowerScale);
      calibrate(state, sides + 1, error > reach * upperScale);
    }
    return 1 + state[recent] < SUBSIDED && now.y != now.last;
  }

  private static void calibrate(double[] state, int at, boolean missed) {
    state[at] = Math.max(-0.7, Math.min(1, state[at] + SIDE_RATE * ((missed ? 1 : 0) - TAIL)));
  }

  private static double fading(Moment now) {
    return now.elapsed <= 1 ? 1 : Math.pow(1 - RECENT_RATE / 2, now.elapsed - 1);
  }

  private static double ratio(double[] state, int at, double prior) {
    return (prior + state[at]) / (prior + state[at + 1]);
  }

  private static void note(double[] state, int at, double ratio, double memory) {
    state[at] = memory * state[at] + Math.min(ratio, 1e3);
    state[at + 1] = memory * state[at + 1] + 1;
  }
}
