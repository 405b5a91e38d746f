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
import io.driftline.family.scalar.BetaPrime;
import io.driftline.family.scalar.Conjugate;
import io.driftline.family.scalar.Gamma;
import io.driftline.family.scalar.MonotonePredictive;
import io.driftline.family.scalar.ScalarPosterior;
import io.driftline.filter.Signal;
import io.driftline.math.SpecialFunctions;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** y ~ Gamma with mean μ = exp λ₁ and shape φ = exp λ₂. */
public record DynamicGamma() implements Family {
  @Override
  public String meaning() {
    return "gamma log log-shape";
  }

  @Override
  public int responses() {
    return 1;
  }

  @Override
  public List<String> signals() {
    return List.of("mean", "shape");
  }

  @Override
  public Set<Update> updates() {
    return EnumSet.of(Update.CONJUGATE, Update.MOMENTS);
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return Gamma.objectionTo(observation);
  }

  @Override
  public FamilyWorkspace newWorkspace(Update update) {
    return Updates.offered(this, update) == Update.CONJUGATE
        ? new GammaGamma(new Moments())
        : new Moments();
  }

  /** Slices by the log shape. */
  private abstract static class ByShape extends TwoSignalPredictive {
    ByShape() {
      super(Support.POSITIVE);
    }

    final double shape(double u) {
      return Math.exp(SpecialFunctions.clamp(secondMean + u, -30, 25));
    }

    /** Under the smallest shape that is computed, the density falls in proportion to the shape. */
    final double logShortfall(double u) {
      return Math.min(secondMean + u + 30, 0);
    }

    @Override
    final double explaining(double y) {
      double deviance = SpecialFunctions.expRemainder(Math.min(Math.log(y) - firstMean, 600));
      return Math.min(-Math.log(2 * deviance) - secondMean, 0);
    }

    @Override
    final double sliceSpread() {
      return Math.sqrt(remainingVariance + SpecialFunctions.trigamma(shape(0)));
    }

    @Override
    public final double mean() {
      return MonotonePredictive.logLinkMean(firstMean, firstVariance);
    }
  }

  private static final class Moments extends ByShape implements FamilyWorkspace {
    private final MonotonePredictive slice = new MonotonePredictive(Gamma.LogMean::new);

    @Override
    public void predict(Signal signal, Observation seen, double[] state, int at, Prediction out) {
      given(signal);
      out.logDensity = fill(out, 0, seen.y[0]);
    }

    @Override
    public Outcome update(Signal signal, Observation seen, double[] state, int at) {
      given(signal);
      return update(signal, seen.y[0], seen.weight);
    }

    @Override
    public void expectation(double[] signal, double[] mean) {
      mean[0] = SpecialFunctions.bounded(Math.exp(signal[0]));
    }

    @Override
    double condition(double u, double y, double weight) {
      slice.reshape(shape(u));
      ScalarPosterior posterior = slice.posterior;
      posterior.given(meanGiven(u), remainingVariance, y, 1, weight).integrate();
      sliceMean = posterior.mean;
      sliceVariance = posterior.variance;
      return posterior.logEvidence + weight * logShortfall(u);
    }

    @Override
    double sliceScore(double u, double y) {
      slice.reshape(shape(u));
      return slice.given(meanGiven(u), remainingVariance, 1).cdfScore(y);
    }
  }

  /** φ ~ Gamma(a, b) and 1 / μ | φ ~ Gamma(c φ, c φ m), so that each slice is beta prime. */
  private static final class Slices extends ByShape {
    private final BetaPrime slice = new BetaPrime();
    private double a;
    private double priorPeak;
    private double count;
    private double logLocation;

    @Override
    void given(Signal signal) {
      super.given(signal);
      // From here u is measured from log E φ, which is the mode of log φ.
      secondMean += secondVariance / 2;
      a = Conjugate.shapeFor(secondVariance);
      priorPeak = SpecialFunctions.logGammaPeak(a);
      count = Conjugate.shapeFor(firstVariance) / shape(0);
      logLocation = firstMean + signal.covariance[1] - firstVariance / 2;
    }

    @Override
    double logPrior(double u) {
      return priorPeak - a * SpecialFunctions.expRemainder(u);
    }

    @Override
    double condition(double u, double y, double weight) {
      double shape = shape(u);
      slice.given(weight * shape, count * shape, logLocation + Math.log(count / weight));
      // A power of the likelihood is that of a larger shape, but for its constant.
      double constant =
          weight == 1
              ? 0
              : weight * SpecialFunctions.logGammaPeak(shape)
                  - SpecialFunctions.logGammaPeak(weight * shape);
      return slice.logDensity(y) + constant + weight * logShortfall(u);
    }

    @Override
    double sliceScore(double u, double y) {
      return slice.given(shape(u), count * shape(u), logLocation + Math.log(count)).cdfScore(y);
    }

    /** Given φ the update is exact. The mean's moments are taken at the posterior's E φ. */
    @Override
    Outcome update(Signal signal, double y, double weight) {
      weigh(y, weight);
      double expectedShape = 0;
      for (int i = 0; i < quadrature.size; i++) {
        expectedShape += quadrature.weights[i] * shape(origin + quadrature.nodes[i]);
      }
      expectedShape /= quadrature.total;
      double alpha = (count + weight) * expectedShape;
      double logSum = SpecialFunctions.logSum(Math.log(count) + logLocation, Math.log(weight * y));
      return Signals.setPair(
          signal,
          Math.log(expectedShape) + logSum - SpecialFunctions.digamma(alpha),
          secondMean + origin + quadrature.mean,
          SpecialFunctions.trigamma(alpha),
          0,
          quadrature.variance);
    }
  }

  private static final class GammaGamma extends Conjugate {
    /** Over this variance of the log shape, small shapes give the mean an absurdly long tail. */
    private static final double WIDEST = 0.5;

    private final Slices slices = new Slices();

    GammaGamma(FamilyWorkspace moments) {
      super(moments);
    }

    @Override
    public boolean match(Signal signal) {
      double least = Math.min(signal.covariance[0], signal.covariance[3]);
      slices.given(signal);
      return least > SETTLED
          && signal.covariance[0] <= VAGUE
          && signal.covariance[3] <= WIDEST
          && Math.abs(signal.mean[1]) < 20;
    }

    @Override
    public void predictMatched(Observation seen, Prediction out) {
      out.logDensity = slices.fill(out, 0, seen.y[0]);
    }

    @Override
    public Outcome updateMatched(Signal signal, Observation seen) {
      return slices.update(signal, seen.y[0], seen.weight);
    }
  }
}
