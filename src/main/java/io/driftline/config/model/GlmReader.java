package io.driftline.config.model;

import io.driftline.component.Drift;
import io.driftline.component.Term;
import io.driftline.config.yaml.Setting;
import io.driftline.family.Update;
import io.driftline.learner.Clock;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Model;
import io.driftline.learner.Span;
import io.driftline.learner.bank.ModelBank;
import io.driftline.learner.bank.SelfTuningModel;
import io.driftline.learner.glm.GlmStructure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A {@code model} section of type {@code glm}. */
final class GlmReader {
  private static final String NO_HOLIDAYS =
      "a bandit cannot have holidays; send them as a field of a regression";

  private GlmReader() {}

  static Model read(Setting model, Clock clock, Path folder) {
    List<Term> terms = terms(new ModelSection(model, clock, folder), false);
    List<List<Term>> candidates = DriftGrid.candidates(model.get("components").list(), terms);
    if (candidates.size() == 1) {
      return build(model, clock, List.of(), terms);
    }
    if (model.get("batch").present()) {
      throw model.get("batch").error("cannot be combined with a noise or discount of 'auto'");
    }
    return model.build(() ->
        ModelBank.of(
            candidates.stream()
                .map(candidate -> build(model, clock, List.of(), candidate))
                .toList()));
  }

  /** The model of a bandit, whose values end with the index of an arm. */
  static Model read(Setting model, Clock clock, List<String> arms) {
    if (model.get("holidays").present()) {
      throw model.get("holidays").error(NO_HOLIDAYS);
    }
    for (Setting component : model.get("components").list()) {
      if (ComponentReader.type(component).equals("holidays")) {
        throw component.error(NO_HOLIDAYS);
      }
    }
    // Only holidays name a file, so the folder is never used.
    List<Term> terms = terms(new ModelSection(model, clock, Path.of("")), !arms.isEmpty());
    List<Setting> components = model.get("components").list();
    for (int i = 0; i < components.size(); i++) {
      if (DriftGrid.isAuto(components.get(i))) {
        terms.set(i, terms.get(i).drift(new Drift.Learnt()));
      }
    }
    GlmStructure glm = build(model, clock, arms, terms).structure();
    return components.stream().anyMatch(DriftGrid::isAuto) ? new SelfTuningModel(glm, null) : glm;
  }

  private static List<Term> terms(ModelSection section, boolean hasArms) {
    Setting model = section.model();
    model.allow("type", "response", "update", "components", "holidays", "batch");
    if (model.get("response").list().isEmpty()) {
      throw model.get("response").expected("a response such as {field: sold, family: poisson}");
    }
    Setting components = model.get("components");
    if (components.list().isEmpty()) {
      throw components.expected("at least one component, such as {type: trend}");
    }
    List<Term> terms = new ArrayList<>();
    components.list().forEach(component -> terms.add(TermReader.read(component, section, hasArms)));
    Setting holidays = model.get("holidays");
    if (holidays.present()) {
      terms.add(Term.holidays(HolidaysReader.read(holidays, section.clock(), section.folder())));
    }
    return terms;
  }

  private static DynamicGlm build(Setting model, Clock clock, List<String> arms, List<Term> terms) {
    Setting batch = model.get("batch").allow("size", "max-wait");
    Update update = model.get("update").choice(batch.present() ? Update.TAYLOR : Update.MOMENTS);
    DynamicGlm.Builder builder = DynamicGlm.builder().clock(clock).update(update);
    for (Setting response : model.get("response").list()) {
      builder.response(ResponseReader.read(response, update));
    }
    terms.forEach(builder::add);
    if (batch.present()) {
      int size = batch.get("size").integer(1, 4096);
      Span wait = batch.get("max-wait").optionalSpan();
      builder.batch(size, wait != null ? wait : usualWait(clock, size));
    }
    return model.build(() -> builder.arms(arms).build());
  }

  // Long enough for one event a step to fill the batch.
  private static Span usualWait(Clock clock, int size) {
    Span step = clock.step();
    if (step == null) {
      return Span.parse("1min");
    }
    long longest = Span.parse("1000y").millis();
    return new Span(Math.min(longest, step.millis() * size), Span.Unit.MILLISECOND);
  }
}
