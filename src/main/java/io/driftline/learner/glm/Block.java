package io.driftline.learner.glm;

import io.driftline.component.Component;
import io.driftline.component.Drift;
import io.driftline.component.Place;
import io.driftline.component.Term;
import io.driftline.component.Trend;
import io.driftline.filter.Covariance;
import io.driftline.filter.Packed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One copy of a term in a model's state.
 *
 * @param arm the index of its arm, or {@link #ALL_ARMS}
 * @param readings the signals that it feeds; the first sets its units
 */
record Block(Term.Settings term, Drift drift, int arm, List<Reading> readings)
    implements Serializable {
  static final int ALL_ARMS = -1;
  private static final double ASKED_SHARE = 0.01;

  /** How the block enters one of a response's signals. */
  record Reading(ResponseLayout layout, int signal, Component component, Place place)
      implements Serializable {
    int column() {
      return layout.firstSignal + signal;
    }
  }

  Reading first() {
    return readings.get(0);
  }

  Component component() {
    return first().component;
  }

  Place place() {
    return first().place;
  }

  int at() {
    return place().at();
  }

  int size() {
    return component().size();
  }

  SignalScale scale() {
    return first().layout.scales[first().signal];
  }

  boolean serves(int playedArm) {
    return arm == ALL_ARMS || arm == playedArm;
  }

  boolean isTrend() {
    return component() instanceof Trend;
  }

  boolean learnsDrift() {
    return drift instanceof Drift.Learnt;
  }

  /** A level that all arms share, or that is in the response's own units, could be anywhere. */
  boolean learnsPrior() {
    boolean vague = isTrend() && (arm == ALL_ARMS || scale() == SignalScale.IDENTITY);
    return learnsDrift() && term.priorVariance() == null && !vague;
  }

  double priorMean(int i) {
    double[] mean = term.priorMean();
    return mean == null ? component().priorMean(i) : mean[i];
  }

  /** Whether a coefficient's prior variance is the default, in units of the response's noise. */
  boolean hasRelativePrior(int i) {
    return term.priorVariance() == null && component().scales(i);
  }

  /** A coefficient's prior variance, in the units that a key's learnt variance now implies. */
  double priorVariance(int i, double[] state, int slots) {
    ResponseLayout layout = first().layout;
    if (hasRelativePrior(i)) {
      double vagueness = learnsPrior() ? 1 : scale().vagueness();
      return component().priorVariance(i) * vagueness * unit(state, slots);
    }
    Covariance given = term.priorVariance();
    double variance = given == null ? component().priorVariance(i) : given.get(i, i);
    return variance * layout.growth(state, slots);
  }

  double unit(double[] state, int slots) {
    return first().layout.unit(first().signal, state, slots);
  }

  /** Writes the prior into a new state of k coefficients, whose slots are already filled. */
  void writePrior(double[] state, int k) {
    Covariance given = term.priorVariance();
    for (int i = 0; i < size(); i++) {
      int row = Packed.row(k, at() + i) + at();
      state[at() + i] = priorMean(i);
      state[row + i] = priorVariance(i, state, Packed.length(k));
      for (int j = 0; given != null && j < i; j++) {
        state[row + j] = given.get(i, j);
      }
    }
    double[] memory = component().initialMemory();
    System.arraycopy(memory, 0, state, place().memory(), memory.length);
  }

  /** W for one step; relative and learnt noise are still to be multiplied by the {@link #unit}. */
  Covariance noise() {
    if (drift instanceof Drift.Noise noise) {
      return noise.covariance();
    }
    if (learnsDrift()) {
      double[] shares = new double[size()];
      Arrays.setAll(shares, i -> component().noiseShare(0) == 0 ? 1 : component().noiseShare(i));
      return Covariance.diagonal(shares);
    }
    double level = drift instanceof Drift.Relative by ? by.factor() * scale().levelNoise() : 0;
    // A component that by default does not drift must do so when that is asked for.
    boolean asked = term.drift() != null && component().noiseShare(0) == 0;
    return Covariance.diagonal(
        IntStream.range(0, size())
            .mapToDouble(i -> level * (asked ? ASKED_SHARE : component().noiseShare(i)))
            .toArray());
  }

  /** What a discount adds to a coefficient's variance in one step, as a share of it. */
  double growthRate(int i) {
    if (drift instanceof Drift.BlockDiscount block) {
      return 1 / block.discount() - 1;
    }
    return drift instanceof Drift.DiagonalDiscount each ? 1 / each.discounts()[i] - 1 : 0;
  }

  boolean isDiscounted() {
    return IntStream.range(0, size()).anyMatch(i -> growthRate(i) > 0);
  }
}
