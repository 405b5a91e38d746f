package io.driftline.family.scalar;

import io.driftline.family.Link;
import io.driftline.family.Observation;
import io.driftline.family.Support;
import io.driftline.math.SpecialFunctions;
import org.jspecify.annotations.Nullable;

/** Counts with mean μ = exp λ and variance μ + μ² / size. */
public record NegativeBinomial(double size) implements ScalarFamily {
  public NegativeBinomial {
    SpecialFunctions.shape("size", size);
  }

  @Override
  public String meaning() {
    return "negative-binomial log";
  }

  @Override
  public @Nullable String validate(Observation observation) {
    return Support.COUNTS.validate(observation.y);
  }

  @Override
  public MonotonePredictive newPredictive() {
    MonotonePredictive predictive = new MonotonePredictive(LogMean::new);
    predictive.reshape(size);
    return predictive;
  }

  /** The binomial's curve with {@code size} failures, in the log odds λ − log size. */
  static final class LogMean extends BinomialLikelihood {
    private double size = 1;
    private double logSize;
    private double logShare;

    LogMean() {
      super(Link.LOGIT);
    }

    @Override
    void reshape(double size) {
      this.size = size;
      logSize = Math.log(size);
      y = Double.NaN;
    }

    @Override
    double failures(double y, double trials) {
      return size;
    }

    @Override
    void prepare() {
      super.prepare();
      logShare = -SpecialFunctions.log1p(y / size);
    }

    @Override
    double log(double signal) {
      return super.log(signal - logSize) + logShare;
    }

    @Override
    void differentiate(double signal) {
      super.differentiate(signal - logSize);
    }

    @Override
    double information(double signal) {
      return size * SpecialFunctions.logistic(signal - logSize);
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
    double logThreshold(double signal) {
      return logThresholdAt(signal - logSize, super.log(signal - logSize));
    }

    @Override
    double tail(double signal, boolean upper) {
      return super.tail(signal - logSize, upper);
    }

    @Override
    boolean expand(
        CornishFisher difference, double mean, double variance, double y, double trials) {
      return super.expand(difference, mean - logSize, variance, y, trials);
    }

    @Override
    double dispersion(double signal, double trials) {
      return SpecialFunctions.logistic(-signal) + 1 / size;
    }
  }
}
