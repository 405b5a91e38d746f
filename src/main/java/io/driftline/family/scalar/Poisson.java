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

/** y ~ Poisson(exp λ). */
public record Poisson() implements ScalarFamily {
  @Override
  public Set<Update> updates() {
    return EnumSet.allOf(Update.class);
  }

  @Override
  public FamilyWorkspace newConjugate(FamilyWorkspace moments) {
    return new ConjugatePoisson(moments);
  }

  @Override
  public String meaning() {
    return "poisson log";
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return Support.COUNTS.validate(observation.y);
  }

  @Override
  public SignalPredictive newPredictive() {
    return new PoissonPredictive();
  }

  /** Written about its peak at log y, since y λ and log y! cancel for a large count. */
  static final class LogRate extends MonotoneLikelihood {
    private double logCount;
    private double peak;

    @Override
    void prepare() {
      logCount = Math.log(y);
      peak =
          y > 0
              ? -0.5 * logCount
                  - SpecialFunctions.LOG_ROOT_TWO_PI
                  - SpecialFunctions.stirlingError(y)
              : 0;
    }

    @Override
    double log(double signal) {
      return y > 0
          ? peak - y * SpecialFunctions.expRemainder(signal - logCount)
          : -Math.exp(signal);
    }

    @Override
    void differentiate(double signal) {
      curvature = Math.exp(signal);
      gradient = y - curvature;
    }

    @Override
    double information(double signal) {
      return Math.exp(signal);
    }

    @Override
    double mean(double signal) {
      return Math.exp(signal);
    }

    @Override
    boolean usable(double signal) {
      return signal < SpecialFunctions.LARGEST_LOG && Double.isFinite(signal);
    }

    @Override
    Support support() {
      return Support.COUNTS;
    }

    @Override
    double logThreshold(double signal) {
      return log(signal) + signal;
    }

    @Override
    double tail(double signal, boolean upper) {
      return IncompleteFunctions.gammaTail(y + 1, Math.exp(signal), logThreshold(signal), !upper);
    }

    @Override
    boolean expand(
        CornishFisher difference, double mean, double variance, double y, double trials) {
      difference.start(mean, variance).plusLogGamma(-1, y + 1);
      return true;
    }

    @Override
    double dispersion(double signal, double trials) {
      return SpecialFunctions.logistic(-signal);
    }
  }
}
