package io.driftline.family;

/** How a signal λ gives a probability p. A new link is one constant here. */
public enum Link {
  /** p = 1 / (1 + exp −λ), the canonical link. */
  LOGIT {
    @Override
    double logSuccess(double signal) {
      return -Special.softplus(-signal);
    }

    @Override
    double successSlope(double signal) {
      return Special.logistic(-signal);
    }

    @Override
    double successCurvature(double signal, double up, double down) {
      return up * down;
    }
  },

  /** p = Φ(λ). */
  PROBIT {
    @Override
    double logSuccess(double signal) {
      return Normal.logCdf(signal);
    }

    @Override
    double successSlope(double signal) {
      return Normal.inverseMills(signal);
    }

    @Override
    double successCurvature(double signal, double up, double down) {
      return signal < -1e3 ? 1 - 1 / (signal * signal) : up * (up + signal);
    }
  },

  /** p = 1 − exp(−exp λ), the complementary log-log link. */
  CLOGLOG {
    @Override
    double logSuccess(double signal) {
      double rate = rate(signal);
      return signal < -9 ? signal - rate / 2 + rate * rate / 24 : Special.log1p(-Math.exp(-rate));
    }

    @Override
    double logFailure(double signal) {
      return -rate(signal);
    }

    @Override
    double successSlope(double signal) {
      return signal < -40 ? 1 : rate(signal) / Math.expm1(rate(signal));
    }

    @Override
    double failureSlope(double signal) {
      return rate(signal);
    }

    @Override
    double successCurvature(double signal, double up, double down) {
      return down < 1e-8 ? down / 2 : up * (up - 1 + down);
    }

    @Override
    double failureCurvature(double signal, double up, double down) {
      return down;
    }

    private double rate(double signal) {
      return Math.min(Math.exp(signal), 1e140);
    }
  };

  /** log p. */
  abstract double logSuccess(double signal);

  /** p′ / p. */
  abstract double successSlope(double signal);

  /** −(log p)″, given the slopes of success and failure. */
  abstract double successCurvature(double signal, double up, double down);

  /** log(1 − p); as written, for a symmetric link. */
  double logFailure(double signal) {
    return logSuccess(-signal);
  }

  /** p′ / (1 − p); as written, for a symmetric link. */
  double failureSlope(double signal) {
    return successSlope(-signal);
  }

  /** −(log(1 − p))″; as written, for a symmetric link. */
  double failureCurvature(double signal, double up, double down) {
    return successCurvature(-signal, /* up= */ down, /* down= */ up);
  }
}
