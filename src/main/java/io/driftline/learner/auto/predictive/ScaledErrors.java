package io.driftline.learner.auto.predictive;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.Precision;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Tuning;
import java.util.function.DoubleUnaryOperator;

/**
 * The distribution of the error on one scale: the candidates' variance, with the width and the
 * tails that the errors have really shown. An error of x widths has the normal score asinh(δx) / δ,
 * as in Johnson's S_U family, with its own δ on each side. The width follows the season and the
 * last few errors. All of it climbs the likelihood's gradient, so it holds at every level and not
 * just one.
 */
public final class ScaledErrors implements Opinion {
  // The range of δ². At the top even the cube of a normal variable is covered.
  private static final double LIGHTEST = 0.01;
  private static final double HEAVIEST = 8;
  // From this δ² on outliers begin to count in the tail, and at twice it they count fully.
  private static final double HEAVY = 0.17;
  // Beyond this one, an error that asks for a heavier tail counts up to this many times.
  private static final double VERY_HEAVY = 0.45;
  private static final double LARGEST_MARGIN = 3;
  // δ² times the degrees of freedom of the t that it resembles.
  private static final double TAIL_PER_FREEDOM = 1.5;
  // One error moves a width no further than one of three widths would, and a tail than one of ten.
  private static final double LARGEST_GRADIENT = 8;
  private static final double LARGEST_TAIL_GRADIENT = 25;
  // The least rate at which the tails are learnt. A search for 95% intervals cannot see them.
  private static final double TAIL_RATE = 0.001;
  // The same for the variance that a long gap adds, which only events after one can show.
  private static final double FAR_RATE = 0.03;

  // The first guesses count for this many errors.
  private static final double PRIOR_ERRORS = 100;
  // A horizon of more usual gaps than this is far.
  private static final double FAR = 1.5;
  // The errors after which a key is half as young as at first.
  private static final double YOUTH = 30;
  // One error raises the recent variance as at most this many times itself would.
  private static final double RECENT_CLIP = 8;

  public final Axis axis;

  private final KeyHistory history;
  private final int phases;
  private final double recentRate;
  private final double firstReaction;
  private final double firstWidth;
  private final double widthRate;
  private final double phaseRate;

  private final double firstTail;
  private final double youngSpread;
  private final double youngFarSpread;
  private final int widening;
  private final int reaction;
  private final int recent;
  private final int tails;
  private final int errors;
  private final int farWidening;
  private final int byPhase;
  private final int lastVariance;

  private int phase;
  private double centre;
  private double median;
  private double near;
  private double usual;
  private double response;
  private double width;
  private double lowerTail;
  private double upperTail;
  private double slope;

  /** The width may differ between {@code phases} parts of the shortest season. */
  public ScaledErrors(
      Scale scale, int phases, KeyHistory history, Tuning tuning, SlotAllocator slots) {
    axis = new Axis(scale);
    this.history = history;
    this.phases = phases;
    recentRate = tuning.get(Constant.RECENT_RATE);
    firstReaction = tuning.get(Constant.REACTION);
    firstWidth = tuning.get(Constant.WIDTH);
    widthRate = tuning.get(Constant.WIDTH_RATE);
    phaseRate = tuning.get(Constant.PHASE_RATE);

    firstTail = tuning.get(Constant.TAIL);
    youngSpread = tuning.get(Constant.YOUNG_SPREAD);
    youngFarSpread = tuning.get(Constant.YOUNG_FAR_SPREAD);
    widening =
        slots.take(
            scale + " errors: widening, reaction, recent excess, tails, number, far widening",
            7,
            Precision.FLOAT);
    reaction = widening + 1;
    recent = widening + 2;
    tails = widening + 3;
    errors = widening + 5;
    farWidening = widening + 6;
    byPhase = slots.take(scale + " errors: widening by phase", phases, Precision.HALF);
    lastVariance = slots.take(scale + " errors: last variance", 1);
  }

  /** The recent variance of the errors, as a multiple of what was expected. */
  public double recentRatio(double[] state) {
    return 1 + state[recent];
  }

  /** What a variance has gained since the last event's, as it does many steps ahead. */
  public double growth(double[] state, double variance) {
    return history.horizon > FAR ? Math.max(0, variance - state[lastVariance]) : 0;
  }

  /** Goes on from another model's factors on the variance, by the share of the shortest season. */
  public void resume(double[] state, DoubleUnaryOperator factor) {
    for (int i = 0; i < phases; i++) {
      state[byPhase + i] =
          Precision.half(widened(factor.applyAsDouble((i + 1e-3) / phases) - 1, 0, 0.03, 30));
    }
  }

  /**
   * Goes on from another model's tails, given as the δ² that each side has beyond a light one, and
   * a factor on the variance.
   */
  public void resumeTails(double[] state, double below, double above, double factor) {
    state[widening] = (float) (factor - 1);
    state[tails] = (float) below;
    state[tails + 1] = (float) above;
  }

  /** Sets the forecast on this scale, and in the data's units. */
  public void centre(double scaled) {
    centre = scaled;
    median = axis.value(scaled);
  }

  public double median() {
    return median;
  }

  /** The error of a response, in widths. */
  public double standardise(double y) {
    return (axis.scaled(y) - centre) / width;
  }

  /**
   * Sets the spread around the centre.
   *
   * @param evidence how many errors the variance was learnt from
   * @param turn the share of the shortest season that has passed
   */
  public void spread(double[] state, double variance, double evidence, double turn) {
    // What was learnt one step ahead says little about the variance that a long horizon adds.
    near = 1 - growth(state, variance) / variance;
    double beyond = Math.max(0, history.horizon - 1);
    double youth = 1 / (1 + history.events * history.events / (YOUTH * YOUTH));
    phase = byPhase + (int) Math.min(phases - 1, (turn + 1e-6) % 1 * phases);
    double seasonal = phases > 0 ? 1 + state[phase] : 1;
    usual =
        variance * seasonal * (1 + youth * (youngSpread + youngFarSpread * beyond / (beyond + 3)));
    response = 1 + (firstReaction + state[reaction]) * state[recent] / (1 + recentRate * beyond);
    width =
        Math.sqrt(
            usual
                * response
                * (near * firstWidth * (1 + state[widening])
                    + (1 - near) * (1 + state[farWidening])));
    double tail = firstTail + TAIL_PER_FREEDOM / (evidence + 1.5);
    lowerTail = Math.sqrt(tail + near * state[tails]);
    upperTail = Math.sqrt(tail + near * state[tails + 1]);
  }

  @Override
  public boolean applies() {
    return true;
  }

  @Override
  public double mean() {
    return axis.mean(median, width * width);
  }

  @Override
  public double score(double y) {
    double x = standardise(y);
    double tail = x < 0 ? lowerTail : upperTail;
    double far = Math.min(tail * Math.abs(x), 1e100);
    double root = Math.sqrt(1 + far * far);
    slope = axis.slope(y) / (width * root);
    return Math.copySign(Math.log(far + root) / tail, x);
  }

  @Override
  public double slope() {
    return slope;
  }

  @Override
  public double guess(double z) {
    double tail = z < 0 ? lowerTail : upperTail;
    double grown = Math.exp(tail * z);
    return axis.value(centre + width * (grown - 1 / grown) / (2 * tail));
  }

  /**
   * Learns from a response, after {@link #spread}.
   *
   * @param variance the one that was spread
   * @param rounding the variance that the lumpiness of the values stands for
   */
  public void learn(double[] state, double y, double variance, double rounding, double trust) {
    state[lastVariance] =
        history.horizon > FAR && state[lastVariance] > 0 ? state[lastVariance] : variance;
    double x = clamp(standardise(y), -1e6, 1e6);
    double before = 1 + state[recent];
    double ratio = (x * x * width * width + rounding) / (usual + rounding);
    double capped = Math.min(ratio, RECENT_CLIP * Math.max(1, before));
    state[recent] = (float) clamp(before + recentRate * (capped - before) - 1, -0.9999, 1e30);
    // Neither lumpy values nor a series that stands still can show the shape of a density.
    if (rounding < 0.2 * width * width
        && (y != history.last || history.counts)
        && !history.sparse) {
      climb(state, x, before, trust);
    }
  }

  private void climb(double[] state, double x, double recentRatio, double trust) {
    double tail = x < 0 ? lowerTail : upperTail;
    // Among light tails an outlier hardly counts, or a few would fatten them enough to hide the
    // next.
    double weight = Math.max(trust, clamp(tail * tail / HEAVY - 1, 0, 1));
    double size = Math.abs(x);
    double square = 1 + tail * size * tail * size;
    double root = Math.sqrt(square);
    double z = Math.log(tail * size + root) / tail;
    double byWidth = weight * Math.min(LARGEST_GRADIENT, z * size / root - 1 / square);
    double byTail = z * (z - size / root) / (2 * tail * tail) - size * size / (2 * square);
    state[errors] = (float) (state[errors] + 1);
    double young = 1 / (state[errors] + PRIOR_ERRORS);
    state[widening] =
        widened(state[widening], near * Math.max(widthRate, young) * byWidth, 0.02, 4);
    state[farWidening] = widened(state[farWidening], (1 - near) * FAR_RATE * byWidth, 0.3, 10);
    if (phases > 0) {
      state[phase] =
          Precision.half(
              widened(state[phase] * (1 - phaseRate / 8), phaseRate * byWidth, 0.03, 30));
    }
    double rate = Math.max(TAIL_RATE, young);
    double byReaction = byWidth * clamp((recentRatio - 1) / response, -3, 3);
    state[reaction] =
        (float) clamp(state[reaction] + rate * byReaction, -firstReaction, 0.95 - firstReaction);
    // Really heavy tails fall as a power, more slowly than this family's, so they get a margin.
    byTail *= byTail > 0 ? clamp(tail * tail / VERY_HEAVY, 1, LARGEST_MARGIN) : 1;
    int side = tails + (x < 0 ? 0 : 1);
    // A heavy tail is less well determined, so it takes longer strides.
    double stride =
        weight * rate * (0.5 + 16 * tail * tail) * Math.min(LARGEST_TAIL_GRADIENT, byTail);
    state[side] = (float) clamp(state[side] + stride, LIGHTEST - firstTail, HEAVIEST);
  }

  /** A factor is stored less one, so that a new key starts from zeros. */
  private static double widened(double stored, double step, double least, double most) {
    return (float) (clamp((1 + stored) * (1 + step), least, most) - 1);
  }
}
