package io.driftline.family;

import io.driftline.filter.Signal;

/** One family and update, with the buffers to predict and learn one observation. */
final class Step {
  final Signal signal;
  final Observation seen;
  final Prediction prediction;
  final double[] memory;
  private final FamilyWorkspace measurement;

  Step(Family family, Update update) {
    signal = new Signal(family.signals().size());
    seen = new Observation(family.responses());
    prediction = new Prediction(0.95, family.responses(), signal.size);
    memory = family.initialMemory();
    measurement = family.newWorkspace(update);
  }

  Step prior(double mean, double variance) {
    return prior(new double[] {mean}, new double[] {variance});
  }

  Step prior(double[] mean, double[] covariance) {
    System.arraycopy(mean, 0, signal.mean, 0, mean.length);
    System.arraycopy(covariance, 0, signal.covariance, 0, covariance.length);
    return this;
  }

  Step trials(double trials) {
    seen.trials = trials;
    return this;
  }

  Prediction predict(double... y) {
    System.arraycopy(y, 0, seen.y, 0, y.length);
    measurement.predict(signal, seen, memory, 0, prediction);
    return prediction;
  }

  Outcome update(double... y) {
    System.arraycopy(y, 0, seen.y, 0, y.length);
    return measurement.update(signal, seen, memory, 0);
  }

  double[] expectation(double[] at) {
    double[] mean = new double[seen.y.length];
    measurement.expectation(at, mean);
    return mean;
  }

  double mean() {
    return signal.updatedMean[0];
  }

  double variance() {
    return signal.updatedCovariance[0] * signal.scale;
  }
}
