package io.driftline.config.model;

import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.Model;
import io.driftline.learner.Seasons;
import io.driftline.learner.auto.AutoModel;
import java.nio.file.Path;
import java.util.List;

/** The {@code model} section of type {@code auto}. */
final class AutoReader {
  private AutoReader() {}

  static Model read(Setting model, Clock clock, Path folder) {
    model.allow("type", "response", "seasons", "fields");
    Setting response = model.get("response");
    if (response.get("family").present()) {
      throw response
          .get("family")
          .error("the auto model finds its own family; to choose one, add model.components");
    }
    String field = response.allow("field").get("field").text();
    List<String> regressors = model.get("fields").texts();
    Setting seasons = model.get("seasons");
    List<Double> periods =
        seasons.present()
            ? seasons.list().stream().map(AutoReader::period).toList()
            : Seasons.of(clock);
    return model.build(() -> new AutoModel(field, regressors, periods));
  }

  private static double period(Setting season) {
    if (season.number() < 2) {
      throw season.expected("a period of at least 2 steps");
    }
    return season.number();
  }
}
