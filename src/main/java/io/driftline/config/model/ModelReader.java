package io.driftline.config.model;

import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Model;
import io.driftline.learner.auto.AutoModel;
import java.nio.file.Path;
import java.util.List;

/** The {@code model} section: picks the reader for its type. */
public final class ModelReader {
  private ModelReader() {}

  public static String type(Setting model) {
    if (model.get("type").present()) {
      return model.get("type").oneOf(List.of("glm", "auto", "rls", "bypass", "skf"));
    }
    return model.get("components").present() ? "glm" : "auto";
  }

  /** Checks a model that was built in Java against the rest of its job. */
  public static Model accept(Model built, Setting root, Clock clock) {
    for (String section : List.of("model", "bandit")) {
      if (root.get(section).present()) {
        throw root.get(section).error("a job with a model built in Java cannot have this section");
      }
    }
    if (built instanceof DynamicGlm glm && glm.structure().clock().mode() != clock.mode()) {
      throw root.get("clock")
          .get("mode")
          .error("the model was built for the other mode; give its builder the job's clock");
    }
    if (built instanceof DynamicGlm glm
        && glm.structure().hasHolidays()
        && !glm.structure().clock().equals(clock)) {
      throw root.get("clock")
          .error("the model's holidays follow another step or zone; give its builder this clock");
    }
    return built instanceof AutoModel auto ? auto.on(clock) : built;
  }

  /** Files that the model names are relative to the folder. */
  public static Model read(Setting model, Clock clock, Path folder) {
    String type = type(model);
    if (model.get("holidays").present() && !List.of("auto", "glm").contains(type)) {
      throw model
          .get("holidays")
          .error("only auto and glm models take holidays, and this is " + type);
    }
    if (model.get("pool").present() && !type.equals("auto")) {
      throw model.get("pool").error("only the auto model can be pooled, and this is " + type);
    }
    return switch (type) {
      case "glm" -> GlmReader.read(model, clock, folder);
      case "rls" -> RlsReader.read(model);
      case "bypass" -> BypassReader.readBypass(model);
      case "skf" -> BypassReader.readBaseline(model);
      default -> AutoReader.read(model, clock, folder);
    };
  }
}
