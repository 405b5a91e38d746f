package io.driftline.learner.auto;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies an {@link AutoModel}: the candidates' filters, the views of them, and their mixture. */
final class AutoLearner implements Learner {
  private static final double LARGEST = 1e50;
  // After a longer gap nothing is known anyway, and larger variances would only cost precision.
  private static final double LONGEST_GAP = 1e6;
  static final double STRIKE_MEMORY = 0.8;
  static final double STRIKE_GROWTH = 4;
  static final double FREE_STRIKES = 1.5;

  private final List<String> regressors;
  private final Slots slots = new Slots();
  private final Moment now = new Moment();
  private final Support support = new Support(slots);
  private final int elapsed = slots.take("steps since the last event", 1);
  private final int reopened = slots.take("reopened", 1);
  private final int strikes = slots.take("recent surprises", 1);
  private final Counts counts = new Counts(slots);
  private final Design design;
  private final Filter[] filters;
  private final View[] views;
  private final Mixture mixture;
  private final Summary summary;
  private final Projected projected;
  private boolean smallCounts;

  AutoLearner(AutoModel model) {
    regressors = model.regressors();
    design = new Design(model, slots);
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
    projected = new Projected(slots.size(), 1 + regressors.size());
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
    project(state, values);
    projected.remember(state, values);
    mixture.describe(out, support.nonNegative(state));
    out.signalMean[0] = out.mean[0];
    out.signalVariance[0] = signalVariance();
    if (now.events == 0 && !Double.isNaN(now.y)) {
      // With no unit yet, no first value is more surprising than another.
      out.score[0] = 0;
    }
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
      now.unit = support.unit(state);
      for (View view : views) {
        view.move(state, 0, y);
      }
    }
    if (first || newUnit || !projected.matches(state, values)) {
      project(state, values);
    }
    now.trust = first ? 1 : trust;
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

  private void recall(double[] state, double y) {
    now.y = y;
    now.events = support.events(state);
    now.last = support.last(state);
    now.unit = support.unit(state);
    now.counts = support.counts(state);
    now.elapsed = state[elapsed];
    now.reopened = state[reopened] > 0;
    // Repeated surprises are a change of variance, which clipping must not keep from being learnt.
    now.clip = Moment.CLIP * Math.pow(STRIKE_GROWTH, Math.max(0, state[strikes] - FREE_STRIKES));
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
        now.counts
            && counts.project(state, views[0].mean(), views[0].signalVariance(), now)
            && (Double.isNaN(now.y) || Support.isCount(now.y));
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
      if (smallCounts) {
        counts.learn(state, now);
      }
    }
    boolean struck = !now.reopened && views[0].surprise() > Moment.CLIP;
    state[strikes] = STRIKE_MEMORY * state[strikes] + (struck ? 1 : 0);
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

  /** The arguments of the last prediction, so that the update after it need not project again. */
  private static final class Projected {
    private final double[] state;
    private final double[] values;
    private boolean valid;

    Projected(int size, int fields) {
      state = new double[size];
      values = new double[fields];
    }

    void remember(double[] newState, double[] newValues) {
      System.arraycopy(newState, 0, state, 0, state.length);
      System.arraycopy(newValues, 0, values, 0, values.length);
      valid = true;
    }

    boolean matches(double[] otherState, double[] otherValues) {
      return valid && Arrays.equals(values, otherValues) && Arrays.equals(state, otherState);
    }

    void forget() {
      valid = false;
    }
  }
}
