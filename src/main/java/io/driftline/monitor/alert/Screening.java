package io.driftline.monitor.alert;

import io.driftline.math.Normal;

/**
 * Decides how the model learns from one entry of a response: an outlier is discounted, and a shift
 * reopens the posterior. It reports nothing, so no setting of the alerts changes an estimate.
 */
final class Screening {
  // A correct model gives an outlier once in 20,000 events.
  private static final double OUTLIER_RATE = 5e-5;
  private static final double SHIFT_SIZE = 1.5;
  private static final double SHIFT_EVIDENCE = 7.5;
  // So that it takes three events, however far out, to show a shift.
  private static final double MOST_PER_EVENT = 3;
  // Trust starts to fall at the first of these distances, and is one half at the second.
  private static final double DOUBTFUL = 3;
  private static final double EVEN_ODDS = 3.9;

  private static final double DISTANCE_PER_USUAL_ERROR = 0.7;
  private static final double RAISED_FROM = 2;
  private static final double MOST_RAISE = 1.8;
  private static final double WHOLE_NUMBER_SLACK = 1;

  private static final double ERROR_MEMORY = 1000;
  private static final double ERROR_CLIP = 6;
  // The first errors speak of the prior, not of the series.
  private static final int SETTLED = 10;
  private static final int MATURE = 50;

  private final double outlierDistance;
  private final double shiftEvidence;
  private final Excursion excursion;
  private final int events;
  private final int usualError;

  Screening(int responses, MemoryPlan plan) {
    double tail = OUTLIER_RATE / (2 * responses);
    outlierDistance = Normal.score(1 - tail, tail);
    shiftEvidence = SHIFT_EVIDENCE + Math.log(responses);
    excursion = new Excursion(plan);
    events = plan.take(1);
    usualError = plan.take(1);
  }

  /** Takes over what 0.1.0 stored. */
  void resume(float[] memory, FirstMemory first) {
    excursion.resume(memory, first);
    memory[events] = first.events();
    memory[usualError] = first.usualError();
  }

  boolean isMature(float[] memory) {
    return memory[events] >= MATURE;
  }

  /** The root mean square of the errors; 0 until there have been enough. */
  double usualError(float[] memory) {
    return isMature(memory) ? memory[usualError] : 0;
  }

  /** Fills in what is made of the sample. */
  void judge(float[] memory, Sample sample) {
    excursion.load(memory);
    int side = sample.score > 0 ? 1 : -1;
    double distance = distance(sample, usualError(memory));
    sample.distance = distance;
    sample.returned =
        distance > Excursion.UNUSUAL && excursion.endsAt(sample.y, sample.expected, side);
    if (sample.returned) {
      sample.relearn = excursion.close();
      sample.evidence = 0;
    } else {
      double pull = memory[events] >= SETTLED ? side * Math.min(distance, MOST_PER_EVENT) : 0;
      sample.evidence = excursion.weigh(pull, SHIFT_SIZE);
      sample.relearn = sample.evidence > shiftEvidence;
      if (sample.relearn || distance > outlierDistance) {
        excursion.enter(side, sample.relearn, sample.expected);
      } else {
        excursion.pass(side * distance);
      }
    }
    sample.trust = sample.returned || sample.relearn || distance < DOUBTFUL ? 1 : trust(distance);
    excursion.store(memory);
    noteError(memory, sample);
  }

  /**
   * A prediction that hedges with heavy tails finds little surprising, so sheer size counts too.
   */
  private double distance(Sample sample, double usual) {
    double score = Math.abs(sample.score);
    if (score < RAISED_FROM || !(usual > 0)) {
      return score;
    }
    double halfWidth = sample.halfWidth();
    double scale = usual;
    if (excursion.followsShift()) {
      // The errors may now be of another size, which the model learns sooner.
      double tail = (1 - sample.level) / 2;
      scale = Math.max(usual, halfWidth / Normal.score(1 - tail, tail));
    }
    // Larger errors are to be expected on the long side of a skewed prediction.
    double arm =
        sample.error() > 0 ? sample.upper - sample.expected : sample.expected - sample.lower;
    double skew = arm > halfWidth && halfWidth > 0 ? Math.min(2, arm / halfWidth) : 1;
    double slack = sample.y == Math.rint(sample.y) ? WHOLE_NUMBER_SLACK : 0;
    double bySize =
        DISTANCE_PER_USUAL_ERROR * Math.abs(sample.error()) / Math.hypot(skew * scale, slack);
    return bySize > score ? Math.min(score + MOST_RAISE, bySize) : score;
  }

  /** The chance that the event is no outlier, if outliers fall anywhere with equal density. */
  private static double trust(double distance) {
    return 1 / (1 + Math.exp((distance * distance - EVEN_ODDS * EVEN_ODDS) / 2));
  }

  private void noteError(float[] memory, Sample sample) {
    memory[events] = (float) Math.min(memory[events] + 1, SETTLED + ERROR_MEMORY);
    if (memory[events] > SETTLED) {
      double limit = usualError(memory) > 0 ? ERROR_CLIP * usualError(memory) : Float.MAX_VALUE;
      double error = Math.min(Math.abs(sample.error()), limit);
      double square = (double) memory[usualError] * memory[usualError];
      memory[usualError] =
          MemoryPlan.narrow(
              Math.sqrt(square + (error * error - square) / (memory[events] - SETTLED)));
    }
  }
}
