package io.driftline.learner.auto;

import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.TimeFields;
import io.driftline.learner.auto.tuning.Tuning;
import java.util.List;

/** An auto model with other fitted numbers than those that ship, for the search. */
public record RetunedModel(AutoModel model, Tuning tuning, Layout layout) implements Model {
  public static RetunedModel of(AutoModel model, Tuning tuning) {
    return new RetunedModel(
        model, tuning, new Layout("", List.of(), new AutoLearner(model, tuning).slots()));
  }

  @Override
  public List<Field> fields() {
    return model.fields();
  }

  @Override
  public List<String> names() {
    return List.of();
  }

  @Override
  public Learner newLearner() {
    return new AutoLearner(model, tuning);
  }

  @Override
  public TimeFields newTimeFields() {
    return model.newTimeFields();
  }
}
