package io.driftline.learner.bypass;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.gaussian.StudentPredictive;
import io.driftline.filter.Column;
import io.driftline.filter.Matrices;
import io.driftline.filter.Packed;
import io.driftline.filter.Posterior;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.SlotAllocator;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter around an {@link Adaptation}. The coefficients' means are in the response's
 * units and their covariance in those of the {@link ErrorScale}. Drift is added at the update,
 * because the event itself has a say in how large it was.
 */
final class AdaptiveLearner implements Learner {
  private static final double PRIOR_VARIANCE = 10;
  // A wild lag cannot be rejected, so it must not be able to overflow every later update.
  private static final double FARTHEST = 1e6;
  private static final double LARGEST = 1e100;

  private final AdaptiveRegression model;
  private final SlotAllocator slots = new SlotAllocator();
  private final int size;
  private final int firstLag;
  private final int begun;
  private final int elapsed;
  private final int drift;
  private final int noise;
  private final ErrorScale scale;
  private final Standardiser standardiser;
  private final LagBuffer lags;
  private final Adaptation adaptation;
  private final Posterior posterior;
  private final Column column;
  private final StudentPredictive student = new StudentPredictive();
  private final Innovation event = new Innovation();
  private final double[] x;
  private final double[] z;
  private final double[] lagSlopes;
  private final double[] next;
  private double expected;
  private double unit;

  AdaptiveLearner(AdaptiveRegression model) {
    this.model = model;
    size = model.names().size();
    firstLag = model.intercept() ? 1 : 0;
    slots.take("standardised coefficients", Packed.length(size));
    begun = slots.take("begun", 1);
    elapsed = slots.take("steps since the update", 1);
    drift = slots.take("drift", 1);
    noise = slots.take("noise", 1);
    scale = new ErrorScale(slots);
    standardiser = new Standardiser(size, model.intercept(), slots);
    lags = new LagBuffer(model.lags(), slots);
    adaptation =
        model.rule() instanceof NoiseRule.Bypass bypass
            ? new BypassAdaptation(bypass, size, slots)
            : new JazwinskiAdaptation(((NoiseRule.Jazwinski) model.rule()).smoothing());
    posterior = new Posterior(size);
    column = new Column(size);
    x = new double[size];
    z = new double[size];
    lagSlopes = new double[model.lags()];
    next = new double[slots.size()];
  }

  Layout layout() {
    return new Layout(adaptation.meaning() + " on " + model.names(), List.of(), slots.list());
  }

  @Override
  public double[] start() {
    double[] state = new double[next.length];
    addVariance(state, PRIOR_VARIANCE);
    state[drift] = adaptation.start(state);
    state[noise] = 1;
    return state;
  }

  @Override
  public @Nullable String objection(double[] values) {
    // Nothing squares a key's first regressors, so a wild one would fail only the events after it.
    for (int i = 1; i < values.length; i++) {
      if (Math.abs(values[i]) > LARGEST) {
        return "'" + model.fields().get(i).name() + "' must lie within ±1e100, but is " + values[i];
      }
    }
    return null;
  }

  @Override
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    state[elapsed] += steps;
  }

  @Override
  public void predict(double[] state, double[] values, Prediction out) {
    prepare(state, values);
    out.signalMean[0] = expected;
    out.signalVariance[0] = unit * unit * event.signalVariance();
    double spread = unit * Math.sqrt(event.variance());
    out.logDensity = student.fill(out, 0, values[0], expected, spread, scale.dof(next));
  }

  @Override
  public Outcome update(double[] state, double[] values, double trust) {
    if (trust == 0) {
      pushExpected(state, values);
      return Outcome.LEARNT;
    }
    double y = values[0];
    System.arraycopy(state, 0, next, 0, next.length);
    boolean first = next[begun] == 0;
    if (first) {
      lags.fill(next, y);
      next[begun] = 1;
    }
    project(values);
    if (first) {
      // One event says nothing of the noise, so it is fitted exactly and leaves the prior as wide.
      shift(next, y - expected);
    } else if (!learn(y, trust)) {
      return Outcome.FAILED;
    }
    next[elapsed] = 0;
    lags.push(next, y);
    if (!Double.isFinite(y * y) || !Matrices.allFinite(next)) {
      return Outcome.FAILED;
    }
    System.arraycopy(next, 0, state, 0, next.length);
    return Outcome.LEARNT;
  }

  private boolean learn(double y, double trust) {
    boolean known = scale.known(next);
    scale.update(next, (y - expected) / Math.sqrt(event.variance()), expected, trust);
    unit = known ? unit : scale.unit(next, y);
    event.error = (y - expected) / unit;
    event.trust = trust;
    adaptation.adapt(next, z, event);
    next[drift] = event.drift;
    next[noise] = event.noise;

    addVariance(next, event.drift * event.elapsed);
    double before = event.signalVariance();
    double total = before + event.noise / trust;
    double move = unit * (event.error - event.offset) * (before / total);
    return posterior.carryBack(next, column, move, before, before * (event.noise / trust / total));
  }

  @Override
  public void estimate(double[] state, double[] mean, double[] variance) {
    double square = Math.pow(scale.unit(state, state[0]), 2);
    Arrays.fill(x, 0);
    standardiser.standardise(state, x, z);
    fillColumn();
    mean[0] = column.signal(state);
    variance[0] = square * posterior.variance(state, column);
    for (int j = firstLag; j < size; j++) {
      double perUnit = standardiser.perUnit(state, j);
      mean[j] = state[j] * perUnit;
      variance[j] = square * posterior.variance(state, j) * (perUnit > 0 ? perUnit * perUnit : 1);
    }
  }

  @Override
  public void intervene(double[] state, double[] values, double shift, double widen) {
    standardiser.standardise(state, regressors(state, values), z);
    shift(state, shift);
    posterior.scale(state, widen);
  }

  @Override
  public boolean shiftsLevel() {
    return model.intercept();
  }

  @Override
  public void relearn(double[] state, double[] values) {
    prepare(state, values);
    double error = (values[0] - expected) / unit;
    double variance = error * error / squaredLength();
    if (scale.known(state) && Double.isFinite(variance)) {
      addVariance(state, variance);
    }
  }

  @Override
  public boolean stepwise() {
    return model.lags() > 0;
  }

  @Override
  public void skip(double[] state, double[] values) {
    if (Math.abs(values[0]) <= LARGEST) {
      lags.push(state, values[0]);
    } else {
      pushExpected(state, values);
    }
  }

  /** Lets the forecast stand among the lags for a response that is missing or not to be trusted. */
  private void pushExpected(double[] state, double[] values) {
    prepare(state, values);
    double variance = scale.known(state) ? unit * unit * event.variance() : 0;
    // An explosive autoregression stops here instead of overflowing.
    if (variance + expected * expected < 1e200) {
      lags.push(state, expected, variance);
    }
  }

  private void prepare(double[] state, double[] values) {
    System.arraycopy(state, 0, next, 0, next.length);
    project(values);
  }

  /** Standardises the event in {@link #next}, and reduces it to scalars. */
  private void project(double[] values) {
    standardiser.absorb(next, regressors(next, values), scale.unit(next, next[0]));
    standardiser.standardise(next, x, z);
    for (int j = 0; j < size; j++) {
      z[j] = Math.max(-FARTHEST, Math.min(FARTHEST, z[j]));
    }
    fillColumn();
    expected = column.signal(next);
    unit = scale.unit(next, expected);
    for (int i = 0; i < lagSlopes.length; i++) {
      lagSlopes[i] = next[firstLag + i] * standardiser.perUnit(next, firstLag + i);
    }
    column.addOffset(0, lags.variance(next, lagSlopes) / (unit * unit));
    event.carried = posterior.variance(next, column);
    event.elapsed = next[elapsed];
    event.exposure = next[elapsed] * squaredLength();
    event.drift = next[drift];
    event.noise = next[noise];
    event.offset = 0;
  }

  private double[] regressors(double[] state, double[] values) {
    for (int i = 0; i < model.lags(); i++) {
      x[firstLag + i] = lags.get(state, i);
    }
    System.arraycopy(values, 1, x, firstLag + model.lags(), values.length - 1);
    return x;
  }

  private void fillColumn() {
    column.clear();
    for (int j = 0; j < size; j++) {
      column.add(j, z[j]);
    }
  }

  private double squaredLength() {
    double sum = 0;
    for (double entry : z) {
      sum += entry * entry;
    }
    return sum;
  }

  /** Moves the fit at z: by the intercept, or else by the least change of the slopes. */
  private void shift(double[] state, double amount) {
    double length = squaredLength();
    if (model.intercept()) {
      state[0] += amount;
    } else if (length > 0) {
      for (int j = 0; j < size; j++) {
        state[j] += amount * z[j] / length;
      }
    }
  }

  private void addVariance(double[] state, double variance) {
    for (int j = 0; j < size; j++) {
      state[Packed.index(size, j, j)] += variance;
    }
  }
}
