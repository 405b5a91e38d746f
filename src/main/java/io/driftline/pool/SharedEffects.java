package io.driftline.pool;

import io.driftline.math.Cholesky;
import java.util.Arrays;

/**
 * The effects of the regressors that a group's members share, by ridge regression within members:
 * the log of a value over its member's level, on the regressors in that member's own deviations.
 *
 * <p>The sums for k regressors are the k × k products, then for each regressor its product with the
 * response, its square times the log of its deviation, and itself.
 */
final class SharedEffects {
  // Added to a value, in levels, so that a zero has a log.
  private static final double OFFSET = 0.2;
  private static final double LARGEST_RATIO = 100;
  // As if so many events had shown no effect.
  private static final double RIDGE = 10;
  private static final double MEMORY = 0.995;

  private final int count;
  private final Cholesky cholesky;
  private final double[] matrix;
  private final double[] perDeviation;

  SharedEffects(int count) {
    this.count = count;
    cholesky = new Cholesky(count);
    matrix = new double[count * count];
    perDeviation = new double[count];
  }

  /** Adds an event to a step's sums, before its member has learnt the response. */
  static void contribute(MemberState member, double[] event, StepSums step) {
    int count = event.length - 1;
    double[] scores = standardise(member, event);
    if (!(member.values.level > 0)) {
      return;
    }
    if (step.regression.length != length(count)) {
      step.regression = new double[length(count)];
    }
    double[] sums = step.regression;
    double ratio = Math.min(Math.max(0, event[0]) / member.values.level, LARGEST_RATIO);
    double response = Math.log((ratio + OFFSET) / (1 + OFFSET));
    for (int i = 0; i < count; i++) {
      if (scores[i] != 0) {
        for (int j = 0; j < count; j++) {
          sums[i * count + j] += StepSums.rounded(scores[i] * scores[j]);
        }
        double logDeviation = Math.log(member.regressors[count + i]) / 2;
        double square = StepSums.rounded(scores[i] * scores[i]);
        sums[count * count + i] += StepSums.rounded(scores[i] * response);
        sums[count * (count + 1) + i] += StepSums.rounded(square * logDeviation);
        sums[count * (count + 2) + i] += StepSums.rounded(scores[i]);
      }
    }
  }

  /** Learns from a step, and returns what the regressors added to the log of its factor. */
  double learn(GroupState group, StepSums step) {
    if (count == 0 || step.regression.length != length(count)) {
      return 0;
    }
    if (group.regression.length != length(count)) {
      group.regression = new double[length(count)];
    }
    for (int i = 0; i < step.regression.length; i++) {
      group.regression[i] = MEMORY * group.regression[i] + step.regression[i];
    }
    solve(group.regression);
    double effect = 0;
    for (int i = 0; i < count; i++) {
      effect += perDeviation[i] * step.regression[count * (count + 2) + i];
    }
    return effect / Math.max(1, step.get(StepSums.Sum.COMPARED));
  }

  /** Writes each regressor's effect for one of its own units. */
  void write(GroupState group, double[] out, int from) {
    double[] sums = group.regression;
    if (count == 0 || sums.length != length(count)) {
      return;
    }
    solve(sums);
    for (int i = 0; i < count; i++) {
      double squares = sums[i * count + i];
      double deviation = Math.exp(sums[count * (count + 1) + i] / squares);
      out[from + i] = squares > 1 && deviation > 1e-100 ? perDeviation[i] / deviation : 0;
    }
  }

  private static int length(int count) {
    return count * (count + 3);
  }

  /** The variance includes this event, which bounds each score. */
  private static double[] standardise(MemberState member, double[] event) {
    int count = event.length - 1;
    if (member.regressors.length != 2 * count) {
      member.regressors = Arrays.copyOf(Arrays.copyOfRange(event, 1, event.length), 2 * count);
    }
    double[] moments = member.regressors;
    double rate = Math.max(Smoothed.SLOW_RATE, 1 / (member.values.count + 1));
    double[] scores = new double[count];
    for (int i = 0; i < count; i++) {
      double distance = event[1 + i] - moments[i];
      moments[i] += rate * distance;
      moments[count + i] += rate * (distance * distance - moments[count + i]);
      scores[i] = moments[count + i] > 0 ? distance / Math.sqrt(moments[count + i]) : 0;
    }
    return scores;
  }

  private void solve(double[] sums) {
    System.arraycopy(sums, 0, matrix, 0, matrix.length);
    for (int i = 0; i < count; i++) {
      matrix[i * count + i] += RIDGE;
    }
    System.arraycopy(sums, matrix.length, perDeviation, 0, count);
    cholesky.factor(matrix, RIDGE);
    cholesky.solve(perDeviation, 0);
    cholesky.solveTransposed(perDeviation, 0);
  }
}
