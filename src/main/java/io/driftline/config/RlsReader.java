package io.driftline.config;

import io.driftline.learner.Model;

final class RlsReader {
  private RlsReader() {}

  static Model read(Setting model) {
    throw model.error("this type of model is not available");
  }
}
