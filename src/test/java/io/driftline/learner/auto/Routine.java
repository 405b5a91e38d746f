package io.driftline.learner.auto;

import io.driftline.learner.auto.SimulatedCase.Result;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * A known curve under Gaussian noise, with something sharp at some of its steps.
 *
 * @param truth the mean at each step
 * @param marked the steps that are judged one by one
 * @param height the size of the sharp thing
 * @param deviation that of the noise
 */
record Routine(
    CaseJob job, IntToDoubleFunction truth, IntPredicate marked, double height, double deviation) {
  /** The largest mean error, in standard deviations of the noise. */
  private static final double MEAN_ERROR = 2;

  /** The largest error at a marked step, as a share of the height. */
  private static final double MARKED_ERROR = 0.15;

  /** A load of 20 that is 100 while the routine runs. */
  static Routine of(CaseJob job, IntPredicate running) {
    return new Routine(job, t -> running.test(t) ? 100 : 20, running, 80, 1);
  }

  /** Judges the {@code length} steps after {@code seen}, one step ahead and as one forecast. */
  Result judge(Draws draw, int seen, int length) {
    double[] y = Draws.series(seen + length, t -> draw.gaussian(truth.applyAsDouble(t), deviation));
    return judge("one step", job.oneStep(y, seen), seen)
        .and(judge("forecast", job.holdOut(y, length).steps(), seen));
  }

  private Result judge(String name, List<Predicted> steps, int seen) {
    double total = 0;
    double worst = 0;
    for (int h = 0; h < steps.size(); h++) {
      double error = Math.abs(steps.get(h).mean() - truth.applyAsDouble(seen + h));
      total += error;
      worst = marked.test(seen + h) ? Math.max(worst, error) : worst;
    }
    double mean = total / steps.size() / deviation;
    return Result.of(
        mean <= MEAN_ERROR && worst <= MARKED_ERROR * height,
        "%s: MAE %.2f deviations (at most %.0f), worst %.0f%% of the height (at most %.0f%%)",
        name,
        mean,
        MEAN_ERROR,
        100 * worst / height,
        100 * MARKED_ERROR);
  }
}
