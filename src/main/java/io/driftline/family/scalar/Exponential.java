package io.driftline.family.scalar;

import io.driftline.family.Observation;
import io.driftline.family.Support;
import io.driftline.math.Normal;
import io.driftline.math.SpecialFunctions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** y ~ Exponential with rate λ, the canonical link. The prior counts only where λ is above zero. */
public record Exponential() implements ScalarFamily {
  @Override
  public String meaning() {
    return "exponential canonical";
  }

  @Override
  public List<String> signals() {
    return List.of("rate");
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return objectionTo(observation);
  }

  static @Nullable String objectionTo(Observation observation) {
    double y = observation.y[0];
    return y < 0 || y > SpecialFunctions.LARGEST
        ? "expected a number from 0 to 1e100, but found " + Support.show(y)
        : null;
  }

  @Override
  public SignalPredictive newPredictive() {
    return new Waiting();
  }

  private static final class Rate extends LogLikelihood {
    @Override
    double log(double signal) {
      return signal > 0 ? Math.log(signal) - signal * y : Double.NEGATIVE_INFINITY;
    }

    @Override
    void differentiate(double signal) {
      gradient = signal > 0 ? 1 / signal - y : Double.POSITIVE_INFINITY;
      curvature = information(signal);
    }

    @Override
    double information(double signal) {
      return 1 / (signal * signal);
    }

    @Override
    double mean(double signal) {
      return signal > 0 ? 1 / signal : Double.POSITIVE_INFINITY;
    }

    @Override
    boolean usable(double signal) {
      return signal > 0 && Double.isFinite(signal);
    }

    /** The mode itself, which is the positive root of a quadratic. */
    @Override
    double start(double mean, double weightedVariance) {
      double tilted = mean - weightedVariance * y;
      double root = Math.hypot(tilted, 2 * Math.sqrt(weightedVariance));
      return tilted > 0 ? (tilted + root) / 2 : 2 * weightedVariance / (root - tilted);
    }
  }

  /** P(Y > y) is the truncated normal's E exp(−λ y), a ratio of Mills ratios. */
  private static final class Waiting extends SignalPredictive {
    Waiting() {
      super(Support.POSITIVE, new Rate());
    }

    /** E[1 / λ] is infinite, so this is one over the expected rate. */
    @Override
    public double mean() {
      return 1 / hazard(0);
    }

    @Override
    public double logDensity(double y) {
      return logSurvival(y) + Math.log(hazard(y));
    }

    @Override
    public double cdfScore(double y) {
      double logLinear = Math.log(y) + Math.log(hazard(0));
      if (logLinear < -14) {
        return scoreOfTail(logLinear, false);
      }
      return scoreOfTail(logSurvival(y), true);
    }

    @Override
    public double centre() {
      return Math.log(mean()) - 0.5;
    }

    @Override
    public double spread() {
      return 1.3;
    }

    private double deviation() {
      return Math.max(Math.sqrt(signalVariance), 1e-15 * Math.abs(signalMean) + 1e-50);
    }

    /** The expected rate, given that the wait has lasted until y. */
    private double hazard(double y) {
      double z = signalMean / deviation() - deviation() * y;
      double s = 1 / (z * z);
      double excess = z > -50 ? z + Normal.inverseMills(z) : -(1 - s * (2 - s * (10 - 74 * s))) / z;
      return deviation() * excess;
    }

    private double logSurvival(double y) {
      double from = signalMean / deviation();
      double tilt = deviation() * y;
      double to = from - tilt;
      if (to > 0) {
        return -tilt * (from + to) / 2 + Normal.logCdf(to) - Normal.logCdf(from);
      }
      return logInverseMills(from) - logInverseMills(to);
    }

    private static double logInverseMills(double z) {
      return z > 0 ? Normal.logDensity(z) - Normal.logCdf(z) : Math.log(Normal.inverseMills(z));
    }
  }
}
