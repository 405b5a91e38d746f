package io.driftline.config.model;

import io.driftline.component.Drift;
import io.driftline.component.Term;
import io.driftline.config.yaml.Setting;
import io.driftline.family.Families;
import io.driftline.family.Family;
import io.driftline.family.Update;
import io.driftline.learner.Clock;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Model;
import io.driftline.learner.bank.SelfTuningModel;
import io.driftline.learner.glm.GlmStructure;
import java.util.List;
import java.util.function.Consumer;

/** The model of a bandit that names only its response and its context. */
final class DefaultBandit {
  // Amounts are often zero but for a rare sale, so their variance needs a long memory.
  private static final double VARIANCE_DISCOUNT = 0.999;

  private final Setting model;
  private final Clock clock;
  private final List<String> arms;

  private DefaultBandit(Setting model, Clock clock, List<String> arms) {
    this.model = model;
    this.clock = clock;
    this.arms = arms;
  }

  static Model read(Setting model, Clock clock, List<String> arms) {
    return new DefaultBandit(model.allow("type", "response", "fields"), clock, arms).read();
  }

  private Model read() {
    List<Setting> responses = model.get("response").list();
    if (responses.isEmpty()) {
      throw model.get("response").expected("the reward's field, such as {field: clicked}");
    }
    Setting first = responses.getFirst();
    if (responses.size() > 1 || !first.isMap() || first.entries().size() > 1) {
      for (Setting each : responses) {
        if (!each.get("family").present()) {
          throw each.error("name its family, which is found only for a lone {field: NAME}");
        }
      }
      return new SelfTuningModel(
          structure(builder ->
              responses.forEach(
                  each -> builder.response(ResponseReader.read(each, Update.MOMENTS)))),
          null);
    }
    String field = first.allow("field").get("field").text();
    Family amounts = Families.gaussianLearnt(Families.VARIANCE_DOF, VARIANCE_DISCOUNT);
    return new SelfTuningModel(
        structure(builder -> builder.response(field, amounts)),
        structure(builder -> builder.response(field, Families.bernoulli())));
  }

  private GlmStructure structure(Consumer<DynamicGlm.Builder> addResponses) {
    DynamicGlm.Builder builder =
        DynamicGlm.builder().clock(clock).update(Update.MOMENTS).arms(arms);
    addResponses.accept(builder);
    Drift learnt = new Drift.Learnt();
    // With the base rate shared, the prior can learn that the arms differ only a little.
    builder.add(Term.trend(1).drift(learnt));
    builder.add(Term.trend(1).perArm().drift(learnt));
    Setting fields = model.get("fields");
    if (!fields.list().isEmpty()) {
      // The prior tells a category's levels apart, and treats them alike if none is the baseline.
      builder.add(Term.regression(ComponentReader.inputs(fields, false)).perArm().drift(learnt));
    }
    return model.build(builder::build).structure();
  }
}
