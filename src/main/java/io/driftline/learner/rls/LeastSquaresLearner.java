package io.driftline.learner.rls;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.family.gaussian.StudentPredictive;
import io.driftline.filter.Matrices;
import io.driftline.learner.Learner;
import org.jspecify.annotations.Nullable;

/**
 * The rank-one update of least squares about running means. The means are held as offsets from a
 * key's first event, so that they lose no digits however far the data are from zero.
 */
final class LeastSquaresLearner implements Learner {
  // Forgetting leaves at least this much of an event's weight, in the means and in any direction.
  private static final double LEAST_WEIGHT = 1e-6;
  private static final double WEIGHT_AFTER_CHANGE = 0.01;
  // A fit this many times the response leaves no digits for it when the slopes are corrected.
  private static final double WILDEST_FIT = 1e14;
  private static final int SETTLED_ROWS = 10;

  private final LeastSquares model;
  private final int inputs;
  private final int outputs;
  private final int unknowns;
  private final double mostVariance;
  private final int slopes;
  private final int origin;
  private final int means;
  private final int noise;
  private final int weight;
  private final int rows;
  private final int dof;
  private final InverseScatter inverse;
  private final StudentPredictive student = new StudentPredictive();
  private final double[] x;
  private final double[] next;

  LeastSquaresLearner(LeastSquares model) {
    this.model = model;
    inputs = model.inputs().size();
    outputs = model.outputs().size();
    unknowns = inputs + (model.intercept() ? 1 : 0);
    mostVariance = 1 / Math.min(model.ridge(), LEAST_WEIGHT);
    slopes = InverseScatter.length(inputs);
    origin = slopes + outputs * inputs;
    means = origin + outputs + inputs;
    noise = means + outputs + inputs;
    weight = noise + outputs;
    rows = weight + 1;
    dof = rows + 1;
    inverse = new InverseScatter(inputs);
    x = new double[inputs];
    next = new double[model.layout().size()];
  }

  @Override
  public double[] start() {
    double[] state = new double[next.length];
    inverse.start(state, 1 / model.ridge());
    return state;
  }

  @Override
  public @Nullable String objection(double[] values) {
    for (int j = 1; j < outputs; j++) {
      if (Double.isNaN(values[j]) != Double.isNaN(values[0])) {
        return "'"
            + model.outputs().get(Double.isNaN(values[0]) ? 0 : j)
            + "' is empty, and least squares needs all of its responses or none";
      }
    }
    return null;
  }

  @Override
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    if (model.forgetting() < 1) {
      double kept = Math.pow(model.forgetting(), steps);
      forget(state, kept);
      state[dof] = Math.max(Math.min(state[dof], 1), state[dof] * kept);
    }
  }

  @Override
  public void predict(double[] state, double[] values, Prediction out) {
    double leverage = centre(state, values);
    out.logDensity = 0;
    for (int j = 0; j < outputs; j++) {
      double mean = state[origin + j] + fitted(state, j);
      double variance = noise(state, j);
      out.signalMean[j] = mean;
      out.signalVariance[j] = variance * leverage;
      double scale = Math.sqrt(variance * (1 + leverage));
      out.logDensity += student.fill(out, j, values[j], mean, scale, Math.max(1, state[dof]));
    }
  }

  @Override
  public Outcome update(double[] state, double[] values, double trust) {
    if (trust == 0) {
      return Outcome.LEARNT;
    }
    System.arraycopy(state, 0, next, 0, next.length);
    if (model.intercept() && next[rows] == 0) {
      System.arraycopy(values, 0, next, origin, outputs + inputs);
    }
    double leverage = centre(next, values);
    double total = next[weight] + trust;
    double share = model.intercept() ? trust * next[weight] / total : trust;
    if (share > 0) {
      inverse.observe(next, x, 1 / share);
    }
    // The first events can be fitted exactly, so their errors say nothing of the noise.
    boolean residual = ++next[rows] > unknowns;
    next[dof] += residual ? trust : 0;
    for (int j = 0; j < outputs; j++) {
      double error = values[j] - next[origin + j] - fitted(next, j);
      double square = error * error / (1 + trust * leverage);
      if (!Double.isFinite(square + values[j] * values[j]) || isWild(state, j, values[j], error)) {
        return Outcome.FAILED;
      }
      next[noise + j] += residual ? trust * (square - next[noise + j]) / next[dof] : 0;
      if (share > 0) {
        moveSlopes(next, j, error);
      }
    }
    for (int i = 0; model.intercept() && i < outputs + inputs; i++) {
      next[means + i] += (values[i] - next[origin + i] - next[means + i]) * (trust / total);
    }
    next[weight] = total;
    if (!Double.isFinite(leverage + inverse.leverage(next, toOrigin(next)))
        || !Matrices.allFinite(next)) {
      return Outcome.FAILED;
    }
    System.arraycopy(next, 0, state, 0, next.length);
    return Outcome.LEARNT;
  }

  @Override
  public void estimate(double[] state, double[] mean, double[] variance) {
    double leverage = inverse.leverage(state, toOrigin(state)) + meanLeverage(state);
    for (int j = 0; model.intercept() && j < outputs; j++) {
      mean[j * unknowns] = state[origin + j] + fitted(state, j);
      variance[j * unknowns] = noise(state, j) * leverage;
    }
    for (int i = 0; i < inputs; i++) {
      double diagonal = inverse.diagonal(state, i);
      for (int j = 0; j < outputs; j++) {
        int at = (j + 1) * unknowns - inputs + i;
        mean[at] = state[slopes + j * inputs + i];
        variance[at] = noise(state, j) * diagonal;
      }
    }
  }

  @Override
  public void intervene(double[] state, double[] values, double shift, double widen) {
    double leverage = centre(state, values);
    if (model.intercept()) {
      for (int j = 0; j < outputs; j++) {
        state[means + j] += shift;
      }
    } else if (leverage > 0) {
      // With this noise the gain moves the fit at x by half of the error.
      System.arraycopy(state, 0, next, 0, next.length);
      inverse.observe(next, x, leverage);
      for (int j = 0; j < outputs; j++) {
        moveSlopes(state, j, 2 * shift);
      }
    }
    forget(state, 1 / widen);
  }

  @Override
  public boolean shiftsLevel() {
    return model.intercept();
  }

  @Override
  public void relearn(double[] state, double[] values) {
    if (state[weight] > WEIGHT_AFTER_CHANGE) {
      // Under an intercept the slopes keep one event's weight each, so that the level moves first.
      double kept = model.intercept() ? inputs : WEIGHT_AFTER_CHANGE;
      inverse.inflate(state, Math.max(1, state[weight] / kept), mostVariance);
      state[weight] = WEIGHT_AFTER_CHANGE;
    }
  }

  private boolean isWild(double[] state, int output, double y, double error) {
    double usual = Math.abs(y) + Math.abs(state[origin + output] + state[means + output]);
    return Math.abs(error) > WILDEST_FIT * usual
        && error * error > WILDEST_FIT * WILDEST_FIT * noise(state, output)
        && state[rows] >= unknowns + SETTLED_ROWS;
  }

  private void forget(double[] state, double kept) {
    inverse.inflate(state, 1 / kept, mostVariance);
    state[weight] = Math.max(Math.min(state[weight], LEAST_WEIGHT), state[weight] * kept);
  }

  /** Puts the inputs' distances from their means in x, and returns their leverage. */
  private double centre(double[] state, double[] values) {
    for (int i = 0; i < inputs; i++) {
      x[i] = values[outputs + i] - state[origin + outputs + i] - state[means + outputs + i];
    }
    return inverse.leverage(state, x) + meanLeverage(state);
  }

  /** Sets x to where every input is zero, so that the fit there is the intercept. */
  private double[] toOrigin(double[] state) {
    for (int i = 0; i < inputs; i++) {
      x[i] = -state[origin + outputs + i] - state[means + outputs + i];
    }
    return x;
  }

  private double meanLeverage(double[] state) {
    return model.intercept() ? 1 / Math.max(LEAST_WEIGHT, state[weight]) : 0;
  }

  /** The fit at x, as an offset from the output's origin. */
  private double fitted(double[] state, int output) {
    double sum = state[means + output];
    for (int i = 0; i < inputs; i++) {
      sum += state[slopes + output * inputs + i] * x[i];
    }
    return sum;
  }

  private void moveSlopes(double[] state, int output, double error) {
    for (int i = 0; i < inputs; i++) {
      state[slopes + output * inputs + i] += inverse.gain[i] * error;
    }
  }

  /** A guess until there is a residual, and never zero, even after an exact fit. */
  private double noise(double[] state, int output) {
    double level = state[origin + output] + state[means + output];
    return state[dof] == 0
        ? Math.max(1, level * level)
        : Math.max(state[noise + output], 1e-26 * level * level + 1e-60);
  }
}
