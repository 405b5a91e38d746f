package io.driftline.monitor.alert;

import io.driftline.monitor.Alert;
import org.jspecify.annotations.Nullable;

/** Turns the news of one entry of a response into episodes, and gives each its one alert. */
final class Watch {
  // A single event is named first, since it is the plainer reason.
  private static final Measure[] PRECEDENCE = {
    Measure.ERROR, Measure.DEPARTURE, Measure.MEAN_ERROR, Measure.MEAN_DEPARTURE
  };

  // A swing to the other side must surprise the model this much.
  private static final double SWING_SCORE = 3;

  private final Detector detector;
  private final Episode episode;
  private final AlertRules rules;

  /** What the last sample gave to report, if anything. */
  @Nullable Finding finding;

  /** Whether that sample began an episode in place of one that had not ended. */
  boolean overtook;

  /** Whether it made a reported episode much graver. */
  boolean grew;

  /** Whether it showed that a new level has become normal. */
  boolean settled;

  Watch(Pace pace, boolean regressors, AlertRules rules, MemoryPlan plan) {
    this.rules = rules;
    episode = new Episode(pace, plan);
    detector = new Detector(pace, regressors, plan);
  }

  /**
   * Starts from what is known of a mature key's errors, and of an incident that has had its alert.
   */
  void resume(float[] memory, double usualError, double largeError, int reportedSide) {
    detector.resume(memory, usualError, largeError);
    episode.resume(memory, reportedSide);
  }

  /** Whether it is in an episode that has had its alert, be that resolved or not. */
  boolean hasReported(float[] memory) {
    return episode.isReported(memory);
  }

  boolean isInIncident(float[] memory) {
    return episode.isIncident(memory);
  }

  void judge(float[] memory, Sample sample, String key, long time, boolean muted) {
    finding = null;
    overtook = false;
    grew = false;
    settled = false;
    if (!sample.present || !detector.read(memory, sample)) {
      return;
    }
    if (muted && episode.isIncident(memory)) {
      episode.hold(memory);
    }
    boolean ongoing = episode.side(memory) != 0;
    double overshoot = ongoing ? overshoot(memory, sample) : 0;
    // Finding a key's rule takes time, so it waits for an event that some rule could call news.
    if (detector.stillness.moved
        || overshoot > rules.leastThreshold()
        || newsOver(rules.leastThreshold()) != null) {
      respond(memory, sample, rules.policyFor(key, time), overshoot, muted);
    } else if (ongoing) {
      follow(memory, sample, false, false);
    } else {
      episode.rest(memory);
    }
    if (!muted && episode.isOverdue(memory)) {
      reportLate(memory, sample, rules.policyFor(key, time));
    }
    detector.learn(memory, sample, episode.isLasting(memory));
    if (ongoing && episode.side(memory) == 0) {
      detector.gauges.clearMeans(memory);
    }
    if (settled) {
      detector.acceptLevel(memory, episode.level(memory));
    }
  }

  /** The strength of a swing through to the other side, which a forecast takes for a return. */
  private double overshoot(float[] memory, Sample sample) {
    return episode.side(memory) * sample.score > -SWING_SCORE
        ? 0
        : episode.overshoot(memory, detector.departure) / detector.farOut(memory, sample.error());
  }

  private void respond(
      float[] memory, Sample sample, AlertPolicy policy, double overshoot, boolean muted) {
    double threshold = policy.threshold();
    Measure news = overshoot > threshold ? Measure.ERROR : newsOver(threshold);
    boolean moved = detector.stillness.moved;
    int side = (moved ? sample.y > detector.stillness.stood : sample.error() > 0) ? 1 : -1;
    boolean stirred = moved || news != null;
    overtook =
        overshoot > threshold
            || (news == Measure.ERROR
                && side == episode.side(memory)
                && episode.isOutgrownBy(memory, detector.departure));
    if (overtook) {
      episode.begin(memory, displacement(memory), episode.origin(memory), false);
    } else if (episode.side(memory) != 0) {
      Gauges gauges = detector.gauges;
      double surprise =
          Math.max(gauges.strength(Measure.ERROR), gauges.strength(Measure.MEAN_ERROR));
      follow(memory, sample, surprise > threshold, stirred && side == episode.side(memory));
    } else if (stirred && !isCatchingUp(memory, news)) {
      begin(memory, sample, news);
    } else {
      episode.rest(memory);
    }
    if (stirred && side == episode.side(memory) && episode.awaitsAlert(memory)) {
      consider(memory, sample, news, policy, muted);
    }
  }

  /** A slow or paused model goes on missing a level that has already become normal. */
  private boolean isCatchingUp(float[] memory, @Nullable Measure news) {
    return news != null
        && episode.followsNewLevel(memory)
        && Math.abs(detector.departure) < detector.tolerance(memory);
  }

  private @Nullable Measure newsOver(double threshold) {
    for (Measure measure : PRECEDENCE) {
      if (detector.gauges.strength(measure) > threshold) {
        return measure;
      }
    }
    return null;
  }

  /** With no measure, the news is that a still key has moved. */
  private void begin(float[] memory, Sample sample, @Nullable Measure news) {
    if (news == null) {
      double move = sample.y - detector.stillness.stood;
      episode.begin(memory, move, detector.departure - move, true);
      return;
    }
    double from = news.isOfForecast() ? detector.departure - sample.error() : 0;
    if (sample.stayedAt(detector.stillness.stood)) {
      // A routine that failed to come would soon have been over, too.
      from = MemoryPlan.within(from, detector.tolerance(memory) / 2);
    }
    episode.begin(memory, detector.gauges.get(news).value, from, isShift(news));
  }

  private void follow(float[] memory, Sample sample, boolean surprise, boolean news) {
    episode.follow(memory, sample, detector, surprise, news);
    settled = episode.settle(memory);
    grew = news && episode.isIncident(memory) && episode.hasGrown(memory, detector.departure);
    if (grew) {
      episode.report(memory, detector.departure);
    }
  }

  private void consider(
      float[] memory, Sample sample, @Nullable Measure news, AlertPolicy policy, boolean muted) {
    boolean shift = isShift(news);
    // The forecast follows a drift, so its size is how far the series has come.
    boolean large =
        policy.isLarge(sample.y, sample.expected)
            || (shift && policy.isLarge(sample.y, sample.y - displacement(memory)));
    if (!large || !policy.wants(direction(memory)) || detector.isRoutine(memory, sample)) {
      return;
    }
    if (muted || policy.isMuted()) {
      episode.hold(memory);
    } else {
      report(memory, sample, shift, Reasons.of(sample, news, shift, detector));
    }
  }

  private void reportLate(float[] memory, Sample sample, AlertPolicy policy) {
    if (!policy.isMuted()
        && policy.wants(direction(memory))
        && policy.isLarge(sample.y, sample.y - displacement(memory))) {
      report(memory, sample, true, Reasons.ofOverdue(sample, displacement(memory)));
    }
  }

  /** How far the sample is from where the series would have been. */
  private double displacement(float[] memory) {
    return detector.departure - episode.origin(memory);
  }

  private void report(float[] memory, Sample sample, boolean shift, String reason) {
    episode.report(memory, detector.departure);
    finding =
        new Finding(
            shift ? Alert.Kind.SHIFT : Alert.Kind.OUTLIER,
            direction(memory),
            shift ? sample.evidence : sample.distance,
            sample.expected,
            sample.y,
            sample.lower,
            sample.upper,
            reason);
  }

  private Alert.Direction direction(float[] memory) {
    return episode.side(memory) > 0 ? Alert.Direction.UP : Alert.Direction.DOWN;
  }

  /** A mean that owes most of itself to this one event reports an outlier. */
  private boolean isShift(@Nullable Measure news) {
    if (news == null) {
      return true;
    }
    Gauge gauge = detector.gauges.get(news);
    return Math.abs(gauge.input) / news.events < Math.abs(gauge.value) / 2;
  }
}
