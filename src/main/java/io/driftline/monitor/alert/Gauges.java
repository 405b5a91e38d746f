package io.driftline.monitor.alert;

import static io.driftline.monitor.alert.MemoryPlan.narrow;

import java.util.Arrays;

/** A key's {@link Gauge} for each {@link Measure}, and how strong the news on each is. */
final class Gauges {
  // A single error is news only if the model, too, finds it this improbable.
  private static final double LEAST_SCORE = 4.5;
  // An alert of any kind waits for an event with at least this score on its side.
  private static final double LEAST_OWN_SCORE = 0.8;
  // A shift that the model has found is no chance, so it needs this share of the usual margin.
  private static final double AFTER_SHIFT = 0.5;
  // A jump that was foreseen may fall short by the first share of itself, or go over by the second.
  private static final double JUMP_SHORT = 0.2;
  private static final double JUMP_OVER = 0.5;
  // An improbable fall to this share of the forecast is an outage, and has at least
  // this strength,
  // though it be small beside the errors of busier hours.
  private static final double COLLAPSE = 0.1;
  private static final double COLLAPSE_STRENGTH = 1.5;
  // A departure that the model could explain is news only if it missed this share of it.
  private static final double UNFORESEEN = 0.17;
  // Records wait for an excursion to end, or this many events, or they would creep up with a drift.
  private static final double PATIENCE = 36;

  private static final Measure[] MEASURES = Measure.values();

  /** For the measures of the forecast, and for those of the usual value, which may be younger. */
  final Scales ofForecast = new Scales();

  final Scales ofUsual = new Scales();

  private final Gauge[] gauges = new Gauge[MEASURES.length];
  private final double[] strengths = new double[MEASURES.length];
  private final double caution;
  private final boolean modelKnowsMore;
  // The mean error over as many events as the mean departure.
  private final int missed;
  private final int waited;

  /** The model knows more than the usual value does if it has regressors, or steps over an hour. */
  Gauges(Pace pace, boolean regressors, MemoryPlan plan) {
    caution = pace.caution();
    modelKnowsMore = regressors || pace.perHour() == 0;
    missed = plan.take(1);
    waited = plan.take(1);
    Arrays.setAll(gauges, i -> new Gauge(MEASURES[i], plan));
  }

  Gauge get(Measure measure) {
    return gauges[measure.ordinal()];
  }

  /** A measure's size over its bar. Above 1 it is news at the default sensitivity. */
  double strength(Measure measure) {
    return strengths[measure.ordinal()];
  }

  /**
   * Takes a sample in.
   *
   * @param jump from the last value to the forecast
   * @param exempt whether the sample is known to be no news
   */
  void read(float[] memory, Sample sample, double departure, double jump, boolean exempt) {
    double error = MemoryPlan.bounded(sample.error());
    boolean overdue = memory[waited] >= PATIENCE;
    memory[waited] = overdue ? 0 : memory[waited];
    for (Measure measure : MEASURES) {
      double input = measure.isOfForecast() ? error : departure;
      get(measure).read(memory, input, scales(measure), overdue);
    }
    double tamed = get(Measure.MEAN_ERROR).input;
    memory[missed] =
        narrow(memory[missed] + (tamed - memory[missed]) / Measure.MEAN_DEPARTURE.events);
    for (Measure measure : MEASURES) {
      boolean counts =
          !exempt
              && scales(measure).judged
              && get(measure).value * error > 0
              && Math.abs(sample.score) > LEAST_OWN_SCORE;
      double allowance = sample.relearn && measure == Measure.MEAN_ERROR ? AFTER_SHIFT : 1;
      strengths[measure.ordinal()] =
          counts
              ? Math.min(
                  get(measure).strength(memory, scales(measure), allowance) / caution,
                  ceiling(memory, measure, sample, jump))
              : 0;
    }
  }

  /** Makes news of an improbable fall to nearly zero. */
  void weighCollapse(Sample sample) {
    boolean improbable = sample.score < -LEAST_SCORE || sample.relearn;
    if (ofForecast.judged && improbable && sample.y >= 0 && sample.y < COLLAPSE * sample.expected) {
      strengths[Measure.ERROR.ordinal()] = Math.max(strength(Measure.ERROR), COLLAPSE_STRENGTH);
    }
  }

  /** Learns from the sample last read. */
  void learn(float[] memory) {
    boolean waiting = false;
    for (Measure measure : MEASURES) {
      waiting |= get(measure).learn(memory, scales(measure));
    }
    memory[waited] = waiting ? memory[waited] + 1 : 0;
  }

  /** Starts the means again, which would otherwise go on telling of trouble that is over. */
  void clearMeans(float[] memory) {
    get(Measure.MEAN_ERROR).clearMean(memory);
    get(Measure.MEAN_DEPARTURE).clearMean(memory);
    memory[missed] = 0;
  }

  private Scales scales(Measure measure) {
    return measure.isOfForecast() ? ofForecast : ofUsual;
  }

  /** The most strength that a measure can have, given what the model knew. */
  private double ceiling(float[] memory, Measure measure, Sample sample, double jump) {
    double value = get(measure).value;
    return switch (measure) {
      // Scores grow ever more slowly in heavy tails, so sensitivity moves their bar by less.
      case ERROR ->
          Math.min(
              Math.pow(sample.score / LEAST_SCORE, 2),
              Math.abs(value / ((value * jump > 0 ? JUMP_OVER : JUMP_SHORT) * jump)));
      case MEAN_ERROR -> Double.MAX_VALUE;
      case DEPARTURE -> sample.error() / value > UNFORESEEN ? Double.MAX_VALUE : 0;
      case MEAN_DEPARTURE ->
          !modelKnowsMore || memory[missed] / value > UNFORESEEN ? Double.MAX_VALUE : 0;
    };
  }
}
