package io.driftline.family.gaussian;

import io.driftline.family.Family;
import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.family.Support;
import io.driftline.family.Update;
import io.driftline.filter.Signal;
import io.driftline.math.SpecialFunctions;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * y ~ N(λ, V / weight), with V learnt for each key as in West and Harrison: an estimate S with n
 * degrees of freedom, to which the state's covariance is proportional.
 *
 * @param estimate the prior estimate of V, or 0 to guess it from a key's first observation
 */
public record LearntGaussian(double dof, double estimate, double discount) implements Family {
  private static final int DOF = 0;
  private static final int ESTIMATE = 1;

  /** The part of n·S that is still owed to the guess. */
  private static final int GUESS = 2;

  /** A guess errs low, because the data correct a small sum of squares far sooner than a large. */
  private static final double GUESS_SHARE = 1e-4;

  private static final double GUESS_KEPT = 0.25;

  public LearntGaussian {
    SpecialFunctions.positive("the variance's degrees of freedom", dof);
    if (!(discount > 0 && discount <= 1)) {
      throw new IllegalArgumentException(
          "the variance's discount must be above 0 and at most 1, but is " + discount);
    }
  }

  @Override
  public String meaning() {
    return estimate > 0 ? "gaussian identity learnt" : "gaussian identity learnt from a guess";
  }

  @Override
  public int responses() {
    return 1;
  }

  @Override
  public List<String> signals() {
    return List.of("mean");
  }

  @Override
  public Set<Update> updates() {
    return EnumSet.allOf(Update.class);
  }

  @Override
  public double[] initialMemory() {
    return estimate > 0 ? new double[] {dof, estimate} : new double[] {dof, 0, 0};
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return Support.REAL.validate(observation.y);
  }

  @Override
  public FamilyWorkspace newWorkspace(Update update) {
    return new Learning();
  }

  private static double guess(double squaredSize) {
    return squaredSize > 0 ? floored(GUESS_SHARE * squaredSize, 0) : 1;
  }

  /** A constant series would otherwise take the estimate, and the covariance with it, to zero. */
  private static double floored(double variance, double y) {
    return Math.max(variance, Math.max(1e-26 * y * y, 1e-60));
  }

  private final class Learning implements FamilyWorkspace {
    private final StudentPredictive student = new StudentPredictive();

    @Override
    public void predict(Signal signal, Observation seen, double[] state, int at, Prediction out) {
      double prior = Signals.variance(signal, 0);
      double noise = state[at + ESTIMATE] > 0 ? state[at + ESTIMATE] : guess(prior);
      if (isOnlyGuessed(state, at)) {
        noise /= GUESS_SHARE;
      }
      double scale = Math.sqrt(prior + noise / seen.weight);
      out.logDensity = student.fill(out, 0, seen.y[0], signal.mean[0], scale, state[at + DOF]);
    }

    @Override
    public Outcome update(Signal signal, Observation seen, double[] state, int at) {
      double y = seen.y[0];
      double prior = Signals.variance(signal, 0);
      double error = y - signal.mean[0];
      double noise = state[at + ESTIMATE];
      if (noise == 0) {
        return start(signal, seen, state, at);
      }
      double n = state[at + DOF];
      double dropped = estimate > 0 ? 0 : (1 - GUESS_KEPT) * state[at + GUESS];
      double surprise = error * error / (prior + noise / seen.weight);
      // The first error takes the place of the guess's degree of freedom, which no data earned.
      double degrees = isOnlyGuessed(state, at) ? Math.max(1, n) : n + 1;
      double updated = floored((noise * (n + surprise) - dropped) / degrees, y);
      if (!Double.isFinite(updated / noise)
          || Gaussian.observe(signal, y, noise / seen.weight) == Outcome.FAILED) {
        return Outcome.FAILED;
      }
      signal.scale = updated / noise;
      state[at + ESTIMATE] = updated;
      state[at + DOF] = discount * degrees;
      if (dropped > 0) {
        double left = discount * GUESS_KEPT * state[at + GUESS];
        state[at + GUESS] = left > 1e-17 * updated ? left : 0;
      }
      return Outcome.LEARNT;
    }

    @Override
    public double guessedVariance(double[] state, int at) {
      return isOnlyGuessed(state, at) ? state[at + ESTIMATE] : 0;
    }

    /** Whether the estimate is still the guess, so that no error has spoken for it. */
    private boolean isOnlyGuessed(double[] state, int at) {
      return estimate == 0
          && state[at + DOF] == dof
          && state[at + GUESS] > 0
          && state[at + GUESS] == dof * state[at + ESTIMATE];
    }

    private Outcome start(Signal signal, Observation seen, double[] state, int at) {
      double prior = Signals.variance(signal, 0);
      double error = seen.y[0] - signal.mean[0];
      double square = error * error;
      double noise = guess(Math.min(prior, square > 0 ? square : 1));
      Outcome outcome = Gaussian.observe(signal, seen.y[0], noise / seen.weight);
      if (outcome != Outcome.FAILED) {
        state[at + ESTIMATE] = noise;
        state[at + GUESS] = state[at + DOF] * noise;
      }
      return outcome;
    }

    @Override
    public void expectation(double[] signal, double[] mean) {
      mean[0] = signal[0];
    }
  }
}
