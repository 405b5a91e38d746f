package io.driftline.config.model;

import io.driftline.component.Term;
import io.driftline.config.yaml.Setting;
import io.driftline.family.Update;
import io.driftline.learner.Clock;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Model;
import io.driftline.learner.Span;
import io.driftline.learner.bank.ModelBank;
import java.util.List;

/** A {@code model} section of type {@code glm}. */
final class GlmReader {
  private GlmReader() {}

  static Model read(Setting model, Clock clock) {
    List<Term> terms = terms(model, false);
    List<List<Term>> candidates = DriftGrid.candidates(model.get("components").list(), terms);
    if (candidates.size() == 1) {
      return build(model, clock, List.of(), terms);
    }
    if (model.get("batch").present()) {
      throw model.get("batch").error("cannot be combined with a noise or discount of 'auto'");
    }
    return model.build(
        () ->
            ModelBank.of(
                candidates.stream()
                    .map(candidate -> build(model, clock, List.of(), candidate))
                    .toList()));
  }

  /** The model of a bandit, whose values end with the index of an arm. */
  static DynamicGlm read(Setting model, Clock clock, List<String> arms) {
    List<Term> terms = terms(model, !arms.isEmpty());
    for (Setting component : model.get("components").list()) {
      if (DriftGrid.isAuto(component)) {
        throw component.error("a bandit needs a number for its noise or discount, not 'auto'");
      }
    }
    return build(model, clock, arms, terms);
  }

  private static List<Term> terms(Setting model, boolean hasArms) {
    model.allow("type", "response", "update", "components", "batch");
    if (model.get("response").list().isEmpty()) {
      throw model.get("response").expected("a response such as {field: sold, family: poisson}");
    }
    Setting components = model.get("components");
    if (components.list().isEmpty()) {
      throw components.expected("at least one component, such as {type: trend}");
    }
    return components.list().stream()
        .map(component -> TermReader.read(component, model, hasArms))
        .toList();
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
