package io.driftline.learner.auto.season;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.learner.SlotAllocator;

/**
 * Whether the series really moves where a table's effects do. A routine's edges are too few to show
 * in a likelihood, so they are counted on their own. Edges that fail to come mean that the table
 * has mistaken accidents, such as a price's jumps, for a season.
 */
final class EdgeRecord {
  // An edge counts half at this many usual errors of a change, or at this share of the highest that
  // came.
  private static final double EDGE = 4;
  private static final double SLIGHT = 0.2;
  // The record is of about this many edges, and the first guess counts for some.
  private static final double REMEMBERED = 7;
  private static final double FIRST_EDGES = 1.5;
  private static final double USUAL_RATE = 0.03;
  // The share of edges that come at which a table is dropped, belief begins, and is whole.
  private static final double USELESS = 0.18;
  private static final double DOUBTED = 0.3;
  private static final double BELIEVED = 0.6;

  private static final double RELIABLE = 0.7;

  private final double first;
  private final double fading;
  private final int share;
  private final int edges;
  private final int highest;
  private final int lastEffect;
  private final int lastRest;
  private final int usual;

  /** A {@code patient} table is not believed until its edges have come once. */
  EdgeRecord(String name, int tableSlots, boolean patient, SlotAllocator slots) {
    first = patient ? DOUBTED : BELIEVED;
    fading = 1 - 0.1 / tableSlots;
    share =
        slots.take(
            name + ": share of edges, number, highest, last effect, last rest, its usual change",
            6);
    edges = share + 1;
    highest = share + 2;
    lastEffect = share + 3;
    lastRest = share + 4;
    usual = share + 5;
  }

  /** From 0, if the table's edges never come and it is of no use, to 1. */
  double standing(double[] state) {
    return clamp((first + state[share] - USELESS) / (DOUBTED - USELESS), 0, 1);
  }

  /** How far its sharp effects are believed whole, from 0 to 1. */
  double belief(double[] state) {
    return clamp((first + state[share] - DOUBTED) / (BELIEVED - DOUBTED), 0, 1);
  }

  /** Whether a good many of the last edges have failed to come. */
  boolean hasFailed(double[] state) {
    return state[edges] > FIRST_EDGES && first + state[share] < RELIABLE;
  }

  double lastRest(double[] state) {
    return state[lastRest];
  }

  /** The usual error of the change from one event to the next. */
  double usualChange(double[] state) {
    return state[usual];
  }

  /** Starts from whole belief. */
  void believe(double[] state) {
    state[share] = 1 - first;
    state[edges] = REMEMBERED;
  }

  /** Restates the last event for a table that has just woken with this effect. */
  void begin(double[] state, double effect) {
    state[lastEffect] = effect;
    state[lastRest] -= effect;
  }

  /** Learns from the table's effect at an event, and from its value less all tables' effects. */
  void learn(double[] state, double effect, double rest) {
    double edge = effect - state[lastEffect];
    double error = rest - state[lastRest];
    if (edge != 0) {
      state[highest] =
          Math.max(fading * state[highest], Math.min(Math.abs(edge), Math.abs(edge + error)));
      double ratio = Math.max(EDGE * state[usual], SLIGHT * state[highest]) / edge;
      double weight = 1 / (1 + ratio * ratio * ratio * ratio);
      state[edges] = Math.min(REMEMBERED, state[edges] + weight);
      double came = clamp(1 + error / edge, -0.3, 1.3);
      state[share] += weight * (came - first - state[share]) / (state[edges] + FIRST_EDGES);
    }
    double size =
        state[usual] > 0 ? Math.min(Math.abs(error), EDGE * state[usual]) : Math.abs(error);
    state[usual] += USUAL_RATE * (size - state[usual]);
    state[lastEffect] = effect;
    state[lastRest] = rest;
  }
}
