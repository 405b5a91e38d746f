package io.driftline.family.scalar;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Support;
import io.driftline.family.Update;
import io.driftline.math.IncompleteFunctions;
import io.driftline.math.SpecialFunctions;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * y ~ Gamma with a known shape and mean exp λ.
 *
 * @param exponential whether this is the exponential family: shape 1, where y may be zero
 */
public record Gamma(double shape, boolean exponential) implements ScalarFamily {
  public Gamma {
    SpecialFunctions.shape("shape", shape);
  }

  @Override
  public String meaning() {
    return exponential ? "exponential log" : "gamma log";
  }

  @Override
  public Set<Update> updates() {
    return EnumSet.allOf(Update.class);
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return exponential ? Exponential.objectionTo(observation) : objectionTo(observation);
  }

  public static @Nullable String objectionTo(Observation observation) {
    return observation.y[0] == 0
        ? "a gamma response must be above zero, but is 0; leave it empty, or give the smallest"
            + " value that can be measured"
        : Support.POSITIVE.validate(observation.y);
  }

  @Override
  public MonotonePredictive newPredictive() {
    MonotonePredictive predictive = new MonotonePredictive(LogMean::new);
    predictive.reshape(shape);
    return predictive;
  }

  @Override
  public FamilyWorkspace newConjugate(FamilyWorkspace moments) {
    return new ConjugateGamma(shape, moments);
  }

  public static final class LogMean extends MonotoneLikelihood {
    private double shape = 1;
    private double peak;
    private double logValue;

    @Override
    void reshape(double shape) {
      this.shape = shape;
      peak = SpecialFunctions.logGammaPeak(shape);
      y = Double.NaN;
    }

    @Override
    void prepare() {
      logValue = Math.log(y);
    }

    @Override
    double log(double signal) {
      return y == 0 ? -signal : logThreshold(signal) - logValue;
    }

    @Override
    void differentiate(double signal) {
      curvature = shape * Math.exp(logValue - signal);
      gradient = curvature - shape;
    }

    @Override
    double information(double signal) {
      return shape;
    }

    @Override
    double mean(double signal) {
      return Math.exp(signal);
    }

    @Override
    boolean usable(double signal) {
      return Math.abs(signal) < SpecialFunctions.LARGEST_LOG;
    }

    @Override
    Support support() {
      return Support.POSITIVE;
    }

    @Override
    double logThreshold(double signal) {
      return peak - shape * SpecialFunctions.expRemainder(logValue - signal);
    }

    @Override
    double tail(double signal, boolean upper) {
      return IncompleteFunctions.gammaTail(
          shape, shape * Math.exp(logValue - signal), logThreshold(signal), upper);
    }

    @Override
    boolean expand(
        CornishFisher difference, double mean, double variance, double y, double trials) {
      difference.start(mean - Math.log(y * shape), variance).plusLogGamma(1, shape);
      return true;
    }

    @Override
    double dispersion(double signal, double trials) {
      return (1 + 1 / shape) / shape;
    }
  }
}
