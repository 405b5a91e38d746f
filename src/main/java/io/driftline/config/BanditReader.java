package io.driftline.config;

import io.driftline.learner.Clock;
import io.driftline.learner.Model;

final class BanditReader {
  private BanditReader() {}

  record Bandit(io.driftline.bandit.BanditSettings settings, Model model) {}

  static Bandit read(Setting bandit, Setting model, Clock clock) {
    throw model.error("this type of model is not available");
  }
}
