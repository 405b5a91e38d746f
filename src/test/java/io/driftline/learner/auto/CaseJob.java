package io.driftline.learner.auto;

import io.driftline.learner.Clock;
import io.driftline.monitor.Forecast;
import io.driftline.testing.SeriesRun;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The default job on a grid of steps, as the simulated cases run it.
 *
 * @param start the day at whose midnight a series begins
 * @param modelSettings entries of the model's section besides the response, each after a comma
 */
record CaseJob(String step, LocalDate start, String modelSettings) {
  /** Days from a Monday. */
  static final CaseJob DAILY = new CaseJob("1d", LocalDate.of(2023, 1, 2), "");

  static final CaseJob MONTHLY = new CaseJob("1mo", LocalDate.of(2015, 1, 1), "");

  /** Steps of some minutes from a Monday's midnight. */
  static CaseJob everyMinutes(int minutes) {
    return new CaseJob(minutes + "min", LocalDate.of(2024, 1, 1), "");
  }

  CaseJob from(LocalDate day) {
    return new CaseJob(step, day, modelSettings);
  }

  CaseJob with(String modelSetting) {
    return new CaseJob(step, start, modelSettings + ", " + modelSetting);
  }

  /** The date of a daily series' step. */
  LocalDate day(int index) {
    return start.plusDays(index);
  }

  long time(int index) {
    long first = start.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
    return Clock.grid(step).stepsAfter(first, index);
  }

  /** A run that has seen nothing yet. */
  SeriesRun open(String monitorSettings) {
    return new SeriesRun(
        "{clock: {step: %s}, model: {response: {field: y}%s}, monitor: {%s}}"
            .formatted(step, modelSettings, monitorSettings));
  }

  SeriesRun learn(double[] y, String monitorSettings) {
    return open(monitorSettings).add(time(0), y[0]).addAll(Arrays.copyOfRange(y, 1, y.length));
  }

  /** The prediction of each value from {@code from} on, made one step before it. */
  List<Predicted> oneStep(double[] y, int from) {
    return learn(y, "").intervals.stream().skip(from).map(Predicted::of).toList();
  }

  /** Learns all but the last {@code horizon} values, and forecasts those. */
  HeldOut holdOut(double[] y, int horizon) {
    int seen = y.length - horizon;
    SeriesRun run = learn(Arrays.copyOf(y, seen), "horizon: " + horizon).finish();
    List<Forecast> last =
        run.forecasts.subList(run.forecasts.size() - horizon, run.forecasts.size());
    return new HeldOut(
        IntStream.range(0, horizon).mapToObj(h -> Predicted.of(y[seen + h], last.get(h))).toList(),
        run.alerts.size());
  }

  /**
   * The forecasts of one key.
   *
   * @param alerts how many it raised while it learnt
   */
  record HeldOut(List<Predicted> steps, int alerts) {
    Predicted last() {
      return steps.get(steps.size() - 1);
    }
  }
}
