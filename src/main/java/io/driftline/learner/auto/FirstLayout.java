package io.driftline.learner.auto;

import io.driftline.learner.Layout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Reads the states of layout "auto 1", which release 0.1.0 stored. They hold up to four views: the
 * raw, square-root and log scales, and the square-root scale again with a profile of the longest
 * season. A view has the weights, means and noises of its candidates. A candidate's coefficients
 * are a level, a slope, two states of a cycle, harmonics counted from the key's first event, and
 * the regressors.
 */
final class FirstLayout {
  static final int LEVEL = 0;
  static final int SLOPE = 1;
  static final int CYCLE = 2;
  static final int ROOT_VIEW = 1;
  static final int PROFILE_VIEW = 3;

  private static final int MOVING = 4;
  // A phase's variance is read as if this many ordinary errors had come besides its own.
  private static final double PHASE_PRIOR = 10;
  // Each candidate's settled variance one step ahead, in its noises. Large models had the second
  // list.
  private static final List<Double> VARIANCES =
      List.of(
          1.01, 2.15, 2.52, 0.87, 0.48, 2.21, 2.33, 0.50, 1.02, 1.11, 2.74, 0.90, 1.92, 1.74, 2.38,
          1.07);
  private static final List<Double> VARIANCES_OF_FEW =
      List.of(1.01, 2.53, 1.16, 1.02, 1.33, 1.07, 0.67);

  // The share of that variance which a candidate put down to its state, and so followed.
  private static final List<Double> GAINS =
      List.of(
          0.01, 0.99, 0.6, 0.97, 0.79, 0.99, 0.57, 0.8, 0.99, 0.1, 0.64, 0.97, 0.84, 0.98, 1.0,
          0.97);
  private static final List<Double> GAINS_OF_FEW = List.of(0.01, 0.6, 0.14, 0.99, 0.25, 0.97, 0.85);
  // Two candidates are alike if their gains differ by about this.
  private static final double ALIKE = 0.25;

  /** The harmonics, in the order of their coefficients. */
  final List<Design.Harmonic> harmonics = new ArrayList<>();

  private final List<Double> periods;
  private final Map<String, List<Integer>> starts = new HashMap<>();
  private final Map<String, Integer> sizes = new HashMap<>();
  private final int candidates;
  private final int coefficients;

  FirstLayout(Layout layout, List<Double> periods) {
    this.periods = periods;
    int at = 0;
    for (Layout.Slot slot : layout.slots()) {
      // A slot's name starts with its number.
      String name = slot.name().substring(slot.name().indexOf(' ') + 1);
      starts.computeIfAbsent(name, absent -> new ArrayList<>()).add(at);
      sizes.put(name, slot.size());
      at += slot.size();
    }
    candidates = size("weights");
    coefficients = size("means") / candidates;
    for (int season = 0; season < periods.size(); season++) {
      double period = periods.get(season);
      for (int number = 1;
          number <= (season == 0 || period <= 12 ? 6 : 2) && 2 * number <= period;
          number++) {
        harmonics.add(new Design.Harmonic(season, number, false));
        if (2 * number < period) {
          harmonics.add(new Design.Harmonic(season, number, true));
        }
      }
    }
  }

  /** Where a slot starts. */
  int at(String slot) {
    return at(slot, 0);
  }

  int at(String slot, int view) {
    return Objects.requireNonNull(starts.get(slot), slot).get(view);
  }

  boolean hasProfile() {
    return starts.containsKey("profile");
  }

  int harmonic(int index) {
    return MOVING + index;
  }

  int regressor(int index) {
    return MOVING + harmonics.size() + index;
  }

  /** The log weight of a view; that of the distribution of counts comes last. */
  double logWeight(double[] state, int view) {
    return state[at("weights of views") + view];
  }

  /** A view's coefficients, averaged over its candidates. */
  double[] means(double[] state, int view) {
    double[] shares = shares(state, view);
    double[] means = new double[coefficients];
    int from = at("means", view);
    for (int i = 0; i < candidates * coefficients; i++) {
      means[i % coefficients] += shares[i / coefficients] * state[from + i];
    }
    return means;
  }

  /** A view's variance one step ahead. */
  double variance(double[] state, int view) {
    double[] shares = shares(state, view);
    List<Double> settled = candidates == VARIANCES_OF_FEW.size() ? VARIANCES_OF_FEW : VARIANCES;
    double variance = 0;
    for (int i = 0; i < candidates; i++) {
      double errors = state[at("their number", view) + i];
      variance +=
          errors > 0
              ? shares[i] * settled.get(i) * state[at("squared errors", view) + i] / errors
              : 0;
    }
    return variance;
  }

  /** The factor on a view's variance at this share of the first season. */
  double seasonalVariance(double[] state, int view, double turn) {
    int phases = size("excess variance by phase") / 2;
    int at = at("excess variance by phase", view) + 2 * (int) ((turn * phases + 1e-6) % phases);
    return (PHASE_PRIOR + state[at]) / (PHASE_PRIOR + state[at + 1]);
  }

  /** The log of the weight that a view gave to candidates with about this gain. */
  double logWeightNear(double[] state, int view, double gain) {
    double[] shares = shares(state, view);
    List<Double> gains = candidates == GAINS_OF_FEW.size() ? GAINS_OF_FEW : GAINS;
    double weight = 0;
    for (int i = 0; i < candidates; i++) {
      weight += shares[i] * Math.exp(-Math.pow((gain - gains.get(i)) / ALIKE, 2) / 2);
    }
    return Math.log(weight);
  }

  /** The weight that a view gave to heavy tails: the last three of its six guesses. */
  double heaviness(double[] state, int view) {
    int from = at("weights of volatilities", view);
    double heavy = 0;
    double total = 0;
    for (int i = 0; i < 6; i++) {
      total += Math.exp(state[from + i]);
      heavy += i < 3 ? 0 : Math.exp(state[from + i]);
    }
    return heavy / total;
  }

  /** The log of the factor by which a view widened one side: 0 is below, and 1 above. */
  double widening(double[] state, int view, int side) {
    return state[at("log widths below and above", view) + side];
  }

  /** The share of a season that has passed this many steps after the state's time. */
  double turn(double[] state, int season, double steps) {
    double turns = (state[at("phases") + season] + steps) / periods.get(season);
    return turns - Math.floor(turns);
  }

  /** A season's effect this many steps after the state's time, from a view and its means. */
  double effect(double[] state, int view, double[] means, int season, double steps) {
    double turn = turn(state, season, steps);
    double effect = 0;
    for (int i = 0; i < harmonics.size(); i++) {
      Design.Harmonic harmonic = harmonics.get(i);
      if (harmonic.season() == season) {
        double angle = 2 * Math.PI * harmonic.number() * turn;
        effect += means[harmonic(i)] * (harmonic.sine() ? Math.sin(angle) : Math.cos(angle));
      }
    }
    if (view == PROFILE_VIEW && season == periods.size() - 1) {
      int parts = size("profile");
      double place = (turn * parts + 1e-9) % parts;
      int part = (int) place;
      int table = at("profile");
      effect +=
          state[table + part]
              + (place - part) * (state[table + (part + 1) % parts] - state[table + part]);
    }
    return effect;
  }

  private double[] shares(double[] state, int view) {
    double[] shares = new double[candidates];
    double total = 0;
    for (int i = 0; i < candidates; i++) {
      shares[i] = Math.exp(state[at("weights", view) + i]);
      total += shares[i];
    }
    for (int i = 0; i < candidates; i++) {
      shares[i] /= total;
    }
    return shares;
  }

  private int size(String slot) {
    return Objects.requireNonNull(sizes.get(slot), slot);
  }
}
