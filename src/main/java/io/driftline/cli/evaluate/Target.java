package io.driftline.cli.evaluate;

import io.driftline.bandit.Odds;
import io.driftline.bandit.PolicyValue;
import java.util.List;

/** A policy whose value is wanted: {@code job}, {@code uniform} or {@code arm:NAME}. */
record Target(String name, PolicyValue value) {
  static final String JOB = "job";
  static final String UNIFORM = "uniform";
  static final String ARM = "arm:";

  /** Adds a round in which the log played {@code arm}, unless this policy's arm was not offered. */
  void add(Odds odds, String arm, double probability, double reward) {
    List<String> arms = odds.arms();
    int fixed = name.startsWith(ARM) ? arms.indexOf(name.substring(ARM.length())) : -1;
    if (name.startsWith(ARM) && fixed < 0) {
      return;
    }
    int played = arms.indexOf(arm);
    double expected = 0;
    for (int i = 0; i < arms.size(); i++) {
      expected += probability(odds, i, fixed) * odds.expected()[i];
    }
    value.add(
        probability(odds, played, fixed) / probability, reward, odds.expected()[played], expected);
  }

  private double probability(Odds odds, int arm, int fixed) {
    return switch (name) {
      case JOB -> odds.probabilities()[arm];
      case UNIFORM -> 1.0 / odds.arms().size();
      default -> arm == fixed ? 1 : 0;
    };
  }
}
