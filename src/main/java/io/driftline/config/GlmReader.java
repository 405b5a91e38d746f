package io.driftline.config;

import io.driftline.learner.Clock;
import io.driftline.learner.Model;

final class GlmReader {
  private GlmReader() {}

  static Model read(Setting model, Clock clock) {
    throw model.error("this type of model is not available");
  }
}
