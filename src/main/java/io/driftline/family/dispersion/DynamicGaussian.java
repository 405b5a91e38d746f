package io.driftline.family.dispersion;

import io.driftline.family.Family;
import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.Signals;
import io.driftline.family.Support;
import io.driftline.family.Update;
import io.driftline.family.Updates;
import io.driftline.family.gaussian.StudentPredictive;
import io.driftline.family.scalar.Conjugate;
import io.driftline.filter.Signal;
import io.driftline.math.Normal;
import io.driftline.math.SpecialFunctions;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * y ~ N(λ₁, 1 / (weight · τ)), where the second signal is sign · log τ.
 *
 * @param sign 1 for the log precision, −1 for the log variance
 */
public record DynamicGaussian(int sign) implements Family {
  @Override
  public String meaning() {
    return "gaussian identity log-" + signals().get(1);
  }

  @Override
  public int responses() {
    return 1;
  }

  @Override
  public List<String> signals() {
    return List.of("mean", sign > 0 ? "precision" : "variance");
  }

  @Override
  public Set<Update> updates() {
    return EnumSet.of(Update.CONJUGATE, Update.MOMENTS);
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return Support.REAL.validate(observation.y);
  }

  @Override
  public FamilyWorkspace newWorkspace(Update update) {
    FamilyWorkspace moments = new Moments(sign);
    return Updates.offered(this, update) == Update.CONJUGATE
        ? new NormalGamma(sign, moments)
        : moments;
  }

  /** Given the precision, the mean's problem is the Kalman filter's. */
  private static final class Moments extends TwoSignalPredictive implements FamilyWorkspace {
    private final int sign;
    private double logWeight;

    Moments(int sign) {
      super(Support.REAL);
      this.sign = sign;
    }

    @Override
    public void predict(Signal signal, Observation seen, double[] state, int at, Prediction out) {
      given(signal);
      logWeight = Math.log(seen.weight);
      out.logDensity = fill(out, 0, seen.y[0]);
    }

    @Override
    public Outcome update(Signal signal, Observation seen, double[] state, int at) {
      given(signal);
      logWeight = Math.log(seen.weight);
      return update(signal, seen.y[0], 1);
    }

    @Override
    public void expectation(double[] signal, double[] mean) {
      mean[0] = signal[0];
    }

    private double logNoise(double u) {
      return -sign * (secondMean + u) - logWeight;
    }

    private double noise(double u) {
      return Math.exp(SpecialFunctions.clamp(logNoise(u), -460, 460));
    }

    @Override
    double condition(double u, double y, double weight) {
      double noise = noise(u);
      double total = remainingVariance + noise;
      double error = y - meanGiven(u);
      sliceMean = meanGiven(u) + remainingVariance / total * error;
      sliceVariance = remainingVariance / total * noise;
      return Normal.logDensity(SpecialFunctions.bounded(error / Math.sqrt(total)))
          - 0.5 * Math.max(Math.log(total), logNoise(u));
    }

    @Override
    double sliceScore(double u, double y) {
      return SpecialFunctions.bounded((y - meanGiven(u)) / Math.sqrt(remainingVariance + noise(u)));
    }

    @Override
    double explaining(double y) {
      double logSquare = 2 * Math.log(Math.abs(y - firstMean));
      return logSquare > logNoise(0) ? -sign * (logSquare - logNoise(0)) : 0;
    }

    @Override
    double sliceSpread() {
      return Math.sqrt(remainingVariance + noise(0));
    }

    @Override
    public double mean() {
      return firstMean;
    }
  }

  /** τ ~ Gamma(α, β) and mean | τ ~ N(location, 1 / (c τ)), whose predictive is Student's t. */
  private static final class NormalGamma extends Conjugate {
    /** Keeps c finite for a known mean. */
    private static final double LEAST_VARIANCE = 1e-10;

    private final StudentPredictive student = new StudentPredictive();
    private final int sign;
    private double location;
    private double count;
    private double alpha;
    private double noise;

    NormalGamma(int sign, FamilyWorkspace moments) {
      super(moments);
      this.sign = sign;
    }

    @Override
    public boolean match(Signal signal) {
      double logVariance = signal.covariance[3];
      double logNoise = -sign * signal.mean[1] - logVariance / 2;
      noise = Math.exp(logNoise);
      location = signal.mean[0] + sign * signal.covariance[1];
      count = noise / (Signals.variance(signal, 0) + LEAST_VARIANCE);
      alpha = shapeFor(logVariance);
      return logVariance > SETTLED && logVariance <= VAGUE && Math.abs(logNoise) < 200;
    }

    @Override
    public void predictMatched(Observation seen, Prediction out) {
      double scale = Math.sqrt(noise / seen.weight + noise / count);
      out.logDensity = student.fill(out, 0, seen.y[0], location, scale, 2 * alpha);
    }

    @Override
    public Outcome updateMatched(Signal signal, Observation seen) {
      double error = seen.y[0] - location;
      double total = count + seen.weight;
      double shape = alpha + 0.5;
      double rate = alpha * noise + count / total * seen.weight * error * error / 2;
      return Signals.setPair(
          signal,
          location + seen.weight / total * error,
          sign * (SpecialFunctions.digamma(shape) - Math.log(rate)),
          rate / (total * shape),
          0,
          SpecialFunctions.trigamma(shape));
    }
  }
}
