package io.driftline.family;

import io.driftline.Internal;
import io.driftline.math.Normal;
import io.driftline.math.SpecialFunctions;

/** How a signal λ gives a probability p. A new link is one constant here. */
public enum Link {
  /** p = 1 / (1 + exp −λ), the canonical link. */
  LOGIT {
    @Override
    @Internal
    public double logSuccess(double signal) {
      return -SpecialFunctions.softplus(-signal);
    }

    @Override
    @Internal
    public double successSlope(double signal) {
      return SpecialFunctions.logistic(-signal);
    }

    @Override
    @Internal
    public double successCurvature(double signal, double up, double down) {
      return up * down;
    }
  },

  /** p = Φ(λ). */
  PROBIT {
    @Override
    @Internal
    public double logSuccess(double signal) {
      return Normal.logCdf(signal);
    }

    @Override
    @Internal
    public double successSlope(double signal) {
      return Normal.inverseMills(signal);
    }

    @Override
    @Internal
    public double successCurvature(double signal, double up, double down) {
      return signal < -1e3 ? 1 - 1 / (signal * signal) : up * (up + signal);
    }
  },

  /** p = 1 − exp(−exp λ), the complementary log-log link. */
  CLOGLOG {
    @Override
    @Internal
    public double logSuccess(double signal) {
      double rate = rate(signal);
      return signal < -9
          ? signal - rate / 2 + rate * rate / 24
          : SpecialFunctions.log1p(-Math.exp(-rate));
    }

    @Override
    @Internal
    public double logFailure(double signal) {
      return -rate(signal);
    }

    @Override
    @Internal
    public double successSlope(double signal) {
      return signal < -40 ? 1 : rate(signal) / Math.expm1(rate(signal));
    }

    @Override
    @Internal
    public double failureSlope(double signal) {
      return rate(signal);
    }

    @Override
    @Internal
    public double successCurvature(double signal, double up, double down) {
      return down < 1e-8 ? down / 2 : up * (up - 1 + down);
    }

    @Override
    @Internal
    public double failureCurvature(double signal, double up, double down) {
      return down;
    }

    private double rate(double signal) {
      return Math.min(Math.exp(signal), 1e140);
    }
  };

  /** log p. */
  @Internal
  public abstract double logSuccess(double signal);

  /** p′ / p. */
  @Internal
  public abstract double successSlope(double signal);

  /** −(log p)″, given the slopes of success and failure. */
  @Internal
  public abstract double successCurvature(double signal, double up, double down);

  /** log(1 − p); as written, for a symmetric link. */
  @Internal
  public double logFailure(double signal) {
    return logSuccess(-signal);
  }

  /** p′ / (1 − p); as written, for a symmetric link. */
  @Internal
  public double failureSlope(double signal) {
    return successSlope(-signal);
  }

  /** −(log(1 − p))″; as written, for a symmetric link. */
  @Internal
  public double failureCurvature(double signal, double up, double down) {
    return successCurvature(-signal, /* up= */ down, /* down= */ up);
  }
}
