package io.driftline.config.model;

import io.driftline.config.yaml.Setting;
import java.util.ArrayList;
import java.util.List;

/** The responses and regressors of the models that have no components: rls, bypass and skf. */
record Regressors(List<String> responses, List<String> fields, boolean intercept) {
  static Regressors read(Setting model) {
    List<String> responses = new ArrayList<>();
    for (Setting response : model.get("response").list()) {
      response.allow("field", "fields", "family");
      if (response.get("family").present() && !response.get("family").is("gaussian")) {
        throw response
            .get("family")
            .error("this type of model has only gaussian; for other families use glm or auto");
      }
      if (response.get("field").present() == response.get("fields").present()) {
        throw response.error("give either field, or fields for several responses");
      }
      addNew(responses, response.get(response.get("field").present() ? "field" : "fields"));
    }
    if (responses.isEmpty()) {
      throw model.get("response").expected("the field to predict, such as {field: y}");
    }
    List<String> all = new ArrayList<>(responses);
    addNew(all, model.get("fields"));
    return new Regressors(
        responses, all.subList(responses.size(), all.size()), model.get("intercept").flag(true));
  }

  /** A number within the given ends, which the message names. */
  static double number(Setting setting, double fallback, double least, double most, String range) {
    double number = setting.number(fallback);
    if (number < least || number > most) {
      throw setting.expected("a number " + range);
    }
    return number;
  }

  static double share(Setting setting, double fallback) {
    return number(setting, fallback, Double.MIN_NORMAL, 1, "above 0 and at most 1");
  }

  private static void addNew(List<String> names, Setting list) {
    for (Setting name : list.list()) {
      if (names.contains(name.text())) {
        throw name.error("this field is already a response or a regressor");
      }
      names.add(name.text());
    }
  }
}
