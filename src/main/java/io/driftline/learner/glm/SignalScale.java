package io.driftline.learner.glm;

import io.driftline.family.Family;
import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Prediction;
import io.driftline.filter.Signal;
import java.util.Arrays;

/**
 * The kind of scale that a signal is on, which decides the default priors and the guards. It is
 * found by asking the family for its means, so a user's own family is served like any other.
 */
enum SignalScale {
  /** In the units of the response. */
  IDENTITY,
  /** The logarithm of the mean. */
  LOG,
  /** A probability through its link. */
  PROBABILITY,
  OTHER;

  private static final double PROBE = 3;

  static SignalScale of(Family family, FamilyWorkspace measurement, int signal) {
    if (signal >= family.responses()) {
      return OTHER;
    }
    double high = meanAt(family, measurement, signal, PROBE);
    double low = meanAt(family, measurement, signal, -PROBE);
    if (high == PROBE && low == -PROBE) {
      return IDENTITY;
    }
    if (Math.abs(Math.log(high) - PROBE) + Math.abs(Math.log(low) + PROBE) < 1e-9) {
      return LOG;
    }
    return low >= 0 && low < high && high <= 1 ? PROBABILITY : OTHER;
  }

  /** Roughly the variance of an entry in its own units, judged by the height of its density. */
  static double noiseVariance(
      Family family, FamilyWorkspace measurement, int entry, double[] memory, int at) {
    Observation centre = new Observation(family.responses());
    Arrays.fill(centre.y, Double.NaN);
    centre.y[entry] = 0;
    Signal certain = new Signal(family.signals().size());
    Prediction prediction = new Prediction(0.5, family.responses(), certain.size);
    measurement.predict(certain, centre, memory, at, prediction);
    double variance = Math.exp(-2 * prediction.logDensity) / (2 * Math.PI);
    return variance > 0 && Double.isFinite(variance) ? variance : 1;
  }

  /** The signal whose mean is this response, or NaN if there is none or it is not known. */
  double signalOf(double response) {
    return this == IDENTITY
        ? response
        : this == LOG && response > 0 ? Math.log(response) : Double.NaN;
  }

  /** What multiplies a component's default prior variance; for IDENTITY, in noise variances. */
  double vagueness() {
    return this == IDENTITY ? 1e6 : 1;
  }

  /** The default noise of a level; for IDENTITY, in noise variances. */
  double levelNoise() {
    return this == IDENTITY ? 1e-2 : this == PROBABILITY ? 1e-4 : 1e-3;
  }

  private static double meanAt(
      Family family, FamilyWorkspace measurement, int signal, double value) {
    double[] signals = new double[family.signals().size()];
    double[] mean = new double[family.responses()];
    signals[signal] = value;
    measurement.expectation(signals, mean);
    return mean[signal];
  }
}
