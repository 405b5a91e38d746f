package io.driftline.learner.auto;

import io.driftline.monitor.Forecast;
import io.driftline.monitor.Interval;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A value beside what was expected of it. */
record Predicted(double y, double mean, double lower, double upper) {
  static Predicted of(double y, Forecast forecast) {
    return new Predicted(y, forecast.mean()[0], forecast.lower()[0], forecast.upper()[0]);
  }

  static Predicted of(Interval event) {
    return new Predicted(event.y()[0], event.mean()[0], event.lower()[0], event.upper()[0]);
  }

  static double average(List<Predicted> steps, ToDoubleFunction<Predicted> measure) {
    return steps.stream().mapToDouble(measure).average().orElseThrow();
  }

  static double mae(List<Predicted> steps) {
    return average(steps, step -> Math.abs(step.y - step.mean));
  }

  /** The mean size of the errors, each as a share of its value. */
  static double relativeError(List<Predicted> steps) {
    return average(steps, step -> Math.abs(step.mean / step.y - 1));
  }

  static double coverage(List<Predicted> steps) {
    return average(steps, step -> step.lower <= step.y && step.y <= step.upper ? 1 : 0);
  }
}
