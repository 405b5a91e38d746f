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

/** y ~ N(λ, variance / weight). Every update is the Kalman filter's. */
public record Gaussian(double variance) implements Family {
  public Gaussian {
    SpecialFunctions.positive("variance", variance);
  }

  @Override
  public String meaning() {
    return "gaussian identity";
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
  public @Nullable String validate(Observation observation) {
    return Support.REAL.validate(observation.y);
  }

  @Override
  public FamilyWorkspace newWorkspace(Update update) {
    return new Kalman(variance);
  }

  /** The Kalman update of a scalar signal that is seen through noise of that variance. */
  static Outcome observe(Signal signal, double y, double noise) {
    double prior = Math.max(signal.covariance[0], 0);
    double gain = prior / (prior + noise);
    return Signals.set(signal, signal.mean[0] + gain * (y - signal.mean[0]), gain * noise);
  }

  private static final class Kalman implements FamilyWorkspace {
    private final NormalPredictive normal = new NormalPredictive();
    private final double variance;

    Kalman(double variance) {
      this.variance = variance;
    }

    @Override
    public void predict(Signal signal, Observation seen, double[] state, int at, Prediction out) {
      double scale = Math.sqrt(Signals.variance(signal, 0) + variance / seen.weight);
      out.logDensity = normal.fill(out, 0, seen.y[0], signal.mean[0], scale);
    }

    @Override
    public Outcome update(Signal signal, Observation seen, double[] state, int at) {
      return observe(signal, seen.y[0], variance / seen.weight);
    }

    @Override
    public void expectation(double[] signal, double[] mean) {
      mean[0] = signal[0];
    }
  }
}
