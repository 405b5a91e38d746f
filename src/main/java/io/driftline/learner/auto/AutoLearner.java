package io.driftline.learner.auto;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.bank.LastPrediction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies an {@link AutoModel}: the candidates' filters, the views of them, and their mixture. */
final class AutoLearner implements Learner {
  private static final double LARGEST = 1e50;
  // After a longer gap nothing is known anyway, and larger variances would only cost precision.
  private static final double LONGEST_GAP = 1e5;
  private static final double SUSPECT = 0.8;
  private static final int NOVICE = 6;
  private static final double NOVICE_SCORE = 2;

  private final List<String> regressors;
  private final SlotAllocator slots = SlotAllocator.numbered();
  private final Moment now = new Moment();
  private final ObservedSupport support = new ObservedSupport(slots);
  private final int elapsed = slots.take("steps since the last event", 1);
  private final int reopened = slots.take("reopened", 1);
  private final Clip clip = new Clip(slots);
  private final Counts counts = new Counts(slots);
  private final Design design;
  private final Recurrence recurrence;
  private final Filter[] filters;
  private final View[] views;
  private final Mixture mixture;
  private final Summary summary;
  private final LastPrediction projected;
  private boolean smallCounts;

  AutoLearner(AutoModel model) {
    regressors = model.regressors();
    design = new Design(model, slots);
    recurrence = new Recurrence(design, slots);
    filters =
        Candidates.affordable(design.size).stream()
            .map(dynamics -> new Filter(dynamics, design, slots))
            .toArray(Filter[]::new);
    List<View> all = new ArrayList<>();
    for (Scale scale : Scale.values()) {
      all.add(new View(scale, design, filters, null, now, slots));
    }
    int season = Profile.seasonOf(design);
    if (season >= 0) {
      Profile profile = new Profile(design, season, slots);
      all.add(new View(Scale.ROOT, design, filters, profile, now, slots));
    }
    views = all.toArray(View[]::new);
    List<Forecaster> parts = new ArrayList<>(all);
    parts.add(counts);
    mixture = new Mixture(parts.toArray(Forecaster[]::new), now, slots);
    summary = new Summary(design, filters, views[0].ensemble);
    projected = new LastPrediction(slots.size(), 1 + regressors.size());
  }

  List<Layout.Slot> slots() {
    return slots.list();
  }

  @Override
  public double[] start() {
    double[] state = new double[slots.size()];
    for (Filter filter : filters) {
      filter.begin(state);
    }
    return state;
  }

  @Override
  public @Nullable String objection(double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (i > 0 && Double.isNaN(values[i])) {
        return "'" + regressors.get(i - 1) + "' is not a number";
      }
      if (Math.abs(values[i]) > LARGEST) {
        return values[i] + " is too large: the auto model takes sizes up to " + LARGEST;
      }
    }
    return null;
  }

  @Override
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    if (support.events(state) == 0) {
      return;
    }
    design.advance(state, localSteps);
    recurrence.advance(state, localSteps);
    state[elapsed] += steps;
    for (Filter filter : filters) {
      filter.advance(state, Math.min(steps, LONGEST_GAP));
    }
    for (View view : views) {
      view.ensemble.advance(state);
    }
    for (int i = 0; i < regressors.size(); i++) {
      if (design.wakes(state, i, values[1 + i])) {
        for (Filter filter : filters) {
          filter.wake(state, i);
        }
      }
    }
  }

  @Override
  public void predict(double[] state, double[] values, Prediction out) {
    if (support.events(state) == 0) {
      describeIgnorance(values[0], out);
      return;
    }
    project(state, values);
    projected.remember(state, values);
    mixture.describe(out);
    if (now.events < NOVICE) {
      // Too few events to call any of them an outlier.
      out.score[0] = Math.max(-NOVICE_SCORE, Math.min(NOVICE_SCORE, out.score[0]));
    }
    out.signalMean[0] = out.mean[0];
    out.signalVariance[0] = Math.min(signalVariance(), Double.MAX_VALUE);
  }

  @Override
  public Outcome update(double[] state, double[] values, double trust) {
    if (objection(values) != null) {
      return Outcome.FAILED;
    }
    double y = values[0];
    boolean newUnit = support.adoptUnit(state, y);
    boolean first = support.events(state) == 0;
    if (first) {
      design.begin(state, values);
      recall(state, y);
      for (View view : views) {
        view.move(state, 0, y);
      }
    }
    if (first || newUnit || !projected.matches(state, values)) {
      project(state, values);
    }
    now.recurs = trust < SUSPECT && recurrence.note(state, Math.signum(y - mixture.mean()));
    now.trust = first || now.recurs ? 1 : trust;
    now.clip = clip.limit(state, now.trust);
    learn(state);
    support.learn(state, y);
    projected.forget();
    return Outcome.LEARNT;
  }

  @Override
  public void estimate(double[] state, double[] mean, double[] variance) {
    projected.forget();
    design.loadWaves(state);
    recall(state, Double.NaN);
    views[0].weigh(state);
    summary.write(state, now.unit, mean, variance);
  }

  @Override
  public void intervene(double[] state, double[] values, double shift, double widen) {
    if (support.events(state) == 0) {
      return;
    }
    double bounded = Math.max(-LARGEST, Math.min(LARGEST, shift));
    support.adoptUnit(state, bounded);
    project(state, values);
    double expected = mixture.mean();
    for (View view : views) {
      view.move(state, expected, expected + bounded);
    }
    for (Filter filter : filters) {
      filter.widen(state, widen);
    }
  }

  @Override
  public void relearn(double[] state, double[] values) {
    for (Filter filter : filters) {
      filter.forgetLevel(state);
    }
    state[reopened] = 1;
  }

  /** With no unit yet, the interval is a placeholder and no value is a surprise. */
  private static void describeIgnorance(double y, Prediction out) {
    out.mean[0] = 0;
    out.lower[0] = 0;
    out.upper[0] = 1;
    out.signalMean[0] = 0;
    out.signalVariance[0] = 1;
    out.score[0] = Double.isNaN(y) ? Double.NaN : 0;
    out.logDensity = -Math.log(Math.PI) - Math.log1p(y * y);
  }

  private void recall(double[] state, double y) {
    now.y = y;
    support.describe(state, now);
    now.elapsed = state[elapsed];
    now.reopened = state[reopened] > 0;
  }

  private void project(double[] state, double[] values) {
    projected.forget();
    recall(state, values[0]);
    design.load(state, values);
    for (Filter filter : filters) {
      filter.project(state);
    }
    for (View view : views) {
      view.project(state);
    }
    smallCounts =
        now.counts && counts.project(state, views[0].mean(), views[0].signalVariance(), now);
    mixture.project(state, smallCounts);
  }

  private double signalVariance() {
    double variance = mixture.shares[views.length] * views[0].signalVariance();
    for (int i = 0; i < views.length; i++) {
      variance += mixture.shares[i] > 0 ? mixture.shares[i] * views[i].signalVariance() : 0;
    }
    return variance;
  }

  private void learn(double[] state) {
    if (now.events > 1 && !now.reopened) {
      mixture.learn(state);
      if (smallCounts && ObservedSupport.isCount(now.y)) {
        counts.learn(state, now);
      }
    }
    clip.learn(state, now.reopened ? 0 : views[0].surprise());
    for (View view : views) {
      view.learn(state);
    }
    for (Filter filter : filters) {
      filter.absorb(state, now.trust);
    }
    design.learn(state);
    state[elapsed] = 0;
    state[reopened] = 0;
  }
}
