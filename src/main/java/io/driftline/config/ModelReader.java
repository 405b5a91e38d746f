package io.driftline.config;

import io.driftline.learner.Clock;
import io.driftline.learner.Model;
import java.util.List;

/** The {@code model} section: picks the reader for its type. */
final class ModelReader {
  private ModelReader() {}

  static String type(Setting model) {
    if (model.get("type").present()) {
      return model.get("type").oneOf(List.of("glm", "auto", "rls", "bypass", "skf"));
    }
    return model.get("components").present() ? "glm" : "auto";
  }

  static Model read(Setting model, Clock clock) {
    return switch (type(model)) {
      case "glm" -> GlmReader.read(model, clock);
      case "rls" -> RlsReader.read(model);
      case "bypass" -> BypassReader.readBypass(model);
      case "skf" -> BypassReader.readBaseline(model);
      default -> AutoReader.read(model, clock);
    };
  }
}
