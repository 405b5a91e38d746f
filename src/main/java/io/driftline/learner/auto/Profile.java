package io.driftline.learner.auto;

import io.driftline.learner.SlotAllocator;

/**
 * The fine shape of a long season, which a few harmonics cannot draw: rush hours on weekdays only,
 * say. One number for each part of the season follows what the harmonics have left there.
 */
final class Profile {
  private static final int MAX_PARTS = 336;
  private static final int SHORTEST = 14;
  private static final double RECURRING_RATE = 0.7;
  private static final double LEAST_RATE = 0.2;
  private static final double BASELINE_SEASONS = 3.0 / 7;

  final int season;

  private final Design design;
  private final int parts;
  private final int table;
  private final int visits;
  private final int baseline;

  Profile(Design design, int season, SlotAllocator slots) {
    this.design = design;
    this.season = season;
    parts = (int) Math.min(MAX_PARTS, design.periods[season]);
    table = slots.take("profile", parts);
    visits = slots.take("events in the profile", 1);
    baseline = slots.take("baseline of the profile", 1);
  }

  /** The longest season if it deserves a profile, or -1. */
  static int seasonOf(Design design) {
    int last = design.periods.length - 1;
    return last >= 0 && design.periods[last] >= SHORTEST ? last : -1;
  }

  double read(double[] state) {
    double place = place(state);
    int part = (int) place;
    double onward = place - part;
    return (1 - onward) * state[table + part] + onward * state[table + (part + 1) % parts];
  }

  /** Learns from a response less its harmonics and regressors. */
  void learn(double[] state, double rest, Moment now) {
    double gap = rest - read(state) - state[baseline];
    if (now.events == 0 || now.reopened) {
      state[baseline] += gap;
      return;
    }
    state[visits]++;
    double memory = Math.min(state[visits], BASELINE_SEASONS * design.periods[season]);
    state[baseline] += now.trust * gap / Math.max(memory, 1);
    double perPart = design.periods[season] / parts;
    double least = (now.recurs ? RECURRING_RATE : LEAST_RATE) / perPart;
    double rate = now.trust * Math.max(least, 1 / (2 + Math.floor(state[visits] / parts)));
    double place = place(state);
    int part = (int) place;
    double onward = place - part;
    state[table + part] += rate * (1 - onward) * gap;
    state[table + (part + 1) % parts] += rate * onward * gap;
  }

  private double place(double[] state) {
    return (design.phase(state, season) * parts + 1e-9) % parts;
  }
}
