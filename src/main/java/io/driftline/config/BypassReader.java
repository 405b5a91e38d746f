package io.driftline.config;

import io.driftline.learner.Model;

final class BypassReader {
  private BypassReader() {}

  static Model readBypass(Setting model) {
    throw model.error("this type of model is not available");
  }

  static Model readBaseline(Setting model) {
    throw model.error("this type of model is not available");
  }
}
