package io.driftline.learner.auto;

import static io.driftline.learner.auto.FirstLayout.PROFILE_VIEW;
import static io.driftline.learner.auto.FirstLayout.ROOT_VIEW;

import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.Layout;
import io.driftline.learner.Upgrade;
import io.driftline.learner.auto.predictive.Axis;
import io.driftline.learner.auto.predictive.Scale;
import io.driftline.learner.auto.tuning.Trait;
import java.util.Arrays;
import java.util.List;

/**
 * Carries what a key learnt under the {@link FirstLayout} into today's: its level, slope, seasons,
 * regressors, noise and choice of scale. The candidates differ, so each starts from the earlier
 * ones' average, with the covariance that as many events would have given it.
 */
final class FirstLayoutUpgrade implements Upgrade {
  // Covariances have nearly settled after this many events.
  private static final int SETTLED = 120;
  // The earlier noise counts for at most this many errors, since it is only roughly comparable.
  private static final double EVIDENCE = 20;
  // A table errs by about this many one-step errors, as it is measured from a slow baseline.
  private static final double TABLE_ERROR = 3;
  // The length of the slot "support", and the place of its patience after a negative value.
  private static final int SUPPORT = 9;
  private static final int NEGATIVE = 4;
  // A view whose log weight is within this of the best one counted in the forecast.
  private static final double BEHIND = 2;
  // The δ² of its heavy tails, a t with four degrees of freedom, and that which widens a 95%
  // interval
  // as a factor of e on one side did.
  private static final double HEAVY_TAIL = 0.2;
  private static final double TAIL_PER_WIDENING = 1.5;
  // Heavy tails came with a centre that was narrower by this share of the variance.
  private static final double HEAVY_NARROWING = 0.15;
  // A uniform regressor's range reaches this many root mean squares from its middle.
  private static final double REACH = 1.7;

  private final AutoLearner learner;
  private final Committee committee;
  private final FirstLayout first;
  private final List<Double> seasons;
  private final Clock clock;
  private final double[] prior;
  private boolean signed;

  FirstLayoutUpgrade(AutoModel model, AutoLearner learner, Layout earlier) {
    this.learner = learner;
    committee = learner.committee;
    seasons = model.seasons();
    clock = model.clock();
    first = new FirstLayout(earlier, seasons);
    prior = learner.start();
  }

  @Override
  public double[] apply(double[] old, long time) {
    double[] state = prior.clone();
    int support = first.at("support");
    if (old[support] == 0) {
      return state;
    }
    // The curved scales had no way to become straight, so a signed key comes from the raw one
    // alone.
    signed = old[support + NEGATIVE] > 0 && first.logWeight(old, Scale.RAW.ordinal()) > -BEHIND;
    learner.history.resume(state, Arrays.copyOfRange(old, support, support + SUPPORT), signed);
    learner.recall(state);
    state[learner.position] =
        clock.step() == null || time == Event.NO_TIME ? 0 : clock.position(time);
    double[] values = resumeRegressors(old, state);
    boolean profiled = first.hasProfile() && first.logWeight(old, PROFILE_VIEW) > -BEHIND;
    int rootView = profiled ? PROFILE_VIEW : ROOT_VIEW;
    settleCovariances(state);
    for (Ensemble ensemble : committee.ensembles) {
      resumeMembers(old, state, ensemble, view(ensemble.axis.scale, rootView));
    }
    resumeTables(old, state, view(Scale.ROOT, rootView));
    double[] logWeights = new double[committee.ensembles.length + 2];
    for (int i = 0; i < committee.ensembles.length; i++) {
      logWeights[i] = first.logWeight(old, view(committee.ensembles[i].axis.scale, rootView));
    }
    logWeights[committee.ensembles.length] = first.logWeight(old, first.hasProfile() ? 4 : 3);
    // That slot has the sums of the excess variances, the squared means, the counts and the events.
    int counts = first.at("dispersion of counts");
    double events = old[counts + 3];
    learner.forecaster.resume(
        state,
        logWeights,
        old[counts + 2] / Math.max(1, events),
        old[counts] / (old[counts + 1] + 1),
        events);
    // The parts were carried one by one, so the levels take up what is left between their sums.
    learner.project(state, values);
    for (Ensemble ensemble : committee.ensembles) {
      ensemble.meet(state, fitted(old, ensemble.axis.scale, rootView));
    }
    return state;
  }

  private int view(Scale scale, int rootView) {
    return signed ? Scale.RAW.ordinal() : scale == Scale.ROOT ? rootView : scale.ordinal();
  }

  /** The length on a scale of one unit of its view. */
  private double stride(Scale scale) {
    return signed ? scale.slope(learner.history.pivot) : 1;
  }

  /** Returns a question with each regressor at its first value. */
  private double[] resumeRegressors(double[] old, double[] state) {
    int count = committee.ranges.count;
    double[] values = new double[1 + count];
    values[0] = Double.NaN;
    System.arraycopy(old, first.at("first values of the regressors"), values, 1, count);
    committee.ranges.begin(state, values);
    for (int i = 0; i < count; i++) {
      double reach = REACH * Math.sqrt(old[first.at("mean squares of the regressors") + i]);
      committee.ranges.extend(state, i, values[1 + i] + reach, 0);
      committee.ranges.extend(state, i, values[1 + i] - reach, 2);
    }
    return values;
  }

  /** A covariance does not depend on the responses, so it can be run without them. */
  private void settleCovariances(double[] state) {
    Design design = committee.design;
    double[] noEffects = new double[learner.tables.profile.effects.length];
    for (int left = (int) Math.min(SETTLED, learner.history.events) - 1; left >= 0; left--) {
      design.load(state[learner.position] - left);
      for (int i = 0; i < committee.ranges.count; i++) {
        // Any values will do that vary apart from each other and from the seasons.
        design.row[Design.MOVING + i] =
            committee.ranges.width(state, i) > 0 ? Math.sin((1.0 + i) * left * left) / 3 : 0;
      }
      for (Candidate candidate : committee.candidates) {
        candidate.advance(state, 1);
        candidate.project(state, noEffects, 0);
        candidate.absorb(state, 1);
      }
    }
  }

  private void resumeMembers(double[] old, double[] state, Ensemble ensemble, int view) {
    double stride = stride(ensemble.axis.scale);
    double[] means = Arrays.stream(first.means(old, view)).map(mean -> stride * mean).toArray();
    double variance = stride * stride * first.variance(old, view);
    ensemble.errors.resume(
        state,
        turn ->
            first.seasonalVariance(
                old,
                view,
                first.turn(
                    old, 0, (turn * seasons.get(0)) - state[learner.position] % seasons.get(0))));
    if (!learner.history.sparse) {
      ensemble.resume(state, gain -> first.logWeightNear(old, view, gain));
    }
    double tail = HEAVY_TAIL * first.heaviness(old, view);
    ensemble.errors.resumeTails(
        state,
        Math.max(0, tail + TAIL_PER_WIDENING * first.widening(old, view, 0)),
        Math.max(0, tail + TAIL_PER_WIDENING * first.widening(old, view, 1)),
        1 - HEAVY_NARROWING * first.heaviness(old, view));
    Design design = committee.design;
    for (Member member : ensemble.members) {
      boolean slopes = member.candidate.dynamics.get(Trait.SLOPE_PRIOR) > 0;
      state[member.means + Design.SLOPE] = slopes ? means[FirstLayout.SLOPE] : 0;
      boolean reverts = member.candidate.dynamics.get(Trait.AR_VARIANCE) > 0;
      state[member.means + Design.AR] = reverts ? means[FirstLayout.CYCLE] : 0;
      for (int i = 0; i < committee.ranges.count; i++) {
        state[member.means + Design.MOVING + i] =
            means[first.regressor(i)] * committee.ranges.width(state, i);
      }
      for (int i = design.firstHarmonic; i < design.firstWave; i++) {
        state[member.means + i] =
            rotated(old, state, means, design.harmonics[i - design.firstHarmonic]);
      }
      double evidence = variance > 0 ? Math.min(EVIDENCE, learner.history.events - 1) : 0;
      member.learnNoise(state, variance, evidence, 0);
    }
  }

  /** A harmonic's coefficient once its phase is counted from 1970. */
  private double rotated(double[] old, double[] state, double[] means, Design.Harmonic harmonic) {
    int cosine =
        first.harmonics.indexOf(new Design.Harmonic(harmonic.season(), harmonic.number(), false));
    int sine =
        first.harmonics.indexOf(new Design.Harmonic(harmonic.season(), harmonic.number(), true));
    double a = cosine < 0 ? 0 : means[first.harmonic(cosine)];
    double b = sine < 0 ? 0 : means[first.harmonic(sine)];
    double turns = state[learner.position] / seasons.get(harmonic.season());
    double angle =
        2 * Math.PI * harmonic.number() * (first.turn(old, harmonic.season(), 0) - turns % 1);
    return harmonic.sine()
        ? b * Math.cos(angle) - a * Math.sin(angle)
        : a * Math.cos(angle) + b * Math.sin(angle);
  }

  private void resumeTables(double[] old, double[] state, int view) {
    double[] means = first.means(old, view);
    double position = state[learner.position];
    double stride = stride(Scale.ROOT);
    learner.tables.profile.resume(
        state,
        position,
        learner.history.events,
        (season, steps) -> stride * first.effect(old, view, means, season, steps),
        stride * means[FirstLayout.LEVEL],
        stride * TABLE_ERROR * Math.sqrt(first.variance(old, view)));
    // The earlier model drew its curves no larger than it believed them.
    for (int table = 0; table < learner.tables.profile.effects.length; table++) {
      for (Ensemble ensemble : committee.ensembles) {
        for (Member member : ensemble.members) {
          if (learner.tables.profile.isAwake(state, table)) {
            member.setFactor(state, table, 1);
          }
        }
      }
    }
  }

  /** A view's value for the state's time, with each regressor at its first value. */
  private double fitted(double[] old, Scale scale, int rootView) {
    // Only the square-root view had a profile, and now every scale has its tables.
    boolean borrows =
        rootView == PROFILE_VIEW
            && learner.history.events > seasons.get(seasons.size() - 1)
            && !learner.history.sparse;
    Scale own = borrows ? Scale.ROOT : scale;
    int view = view(own, rootView);
    double[] means = first.means(old, view);
    double sum = means[FirstLayout.LEVEL] + means[FirstLayout.CYCLE];
    for (int season = 0; season < seasons.size(); season++) {
      sum += first.effect(old, view, means, season, 0);
    }
    Axis axis = new Axis(own);
    axis.prepare(learner.history);
    return axis.exactValue(stride(own) * sum);
  }
}
