package io.driftline.config.model;

import io.driftline.bandit.BanditModel;
import io.driftline.bandit.BanditSettings;
import io.driftline.bandit.Policy;
import io.driftline.bandit.Waiting;
import io.driftline.config.JobFileException;
import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.Field;
import io.driftline.learner.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The {@code bandit} section, with the model that it plays on. */
public final class BanditReader {
  private static final int MAX_ARMS = 1000;
  private static final int MAX_DRAWS = 100_000;
  private static final Span USUAL_WAIT = Span.parse("7d");
  private static final Span LONGEST_USUAL_WAIT = Span.parse("1000y");
  private static final int USUAL_WAIT_IN_STEPS = 100;

  private BanditReader() {}

  public record Bandit(BanditSettings settings, BanditModel model) {}

  public static Bandit read(Setting bandit, Setting model, Clock clock) {
    bandit.allow(
        "arms",
        "policy",
        "seed",
        "exploration",
        "epsilon",
        "draws",
        "reward",
        "wait",
        "missing",
        "max-pending");
    List<String> arms = arms(bandit.get("arms"));
    String type = ModelReader.type(model);
    if (!List.of("glm", "auto").contains(type)) {
      throw model.error("a bandit needs a model of type auto or glm, and this is " + type);
    }
    if (model.get("batch").present()) {
      throw model.get("batch").error("a bandit learns each reward as it comes; leave this out");
    }
    BanditModel played =
        model.build(() ->
            BanditModel.of(
                arms,
                some ->
                    type.equals("auto")
                        ? DefaultBandit.read(model, clock, some)
                        : GlmReader.read(model, clock, some)));
    List<Field> responses = played.fields().stream().filter(Field::response).toList();
    List<Double> reward = reward(bandit.get("reward"), responses);
    Span wait = bandit.get("wait").optionalSpan();
    Waiting waiting =
        new Waiting(
            wait != null ? wait : usualWait(clock),
            bandit.get("max-pending").integer(1, 1_000_000_000, 1_000_000),
            missing(bandit.get("missing"), responses, reward));
    if (!waiting.missing().isEmpty()) {
      bandit.get("missing").build(() -> played.requireLearnable(waiting.missing()));
    }
    String definition = Definitions.write(clock, model, bandit);
    long seed = seed(bandit.get("seed"));
    return new Bandit(
        new BanditSettings(
            arms, policy(bandit, played, arms.size()), seed, reward, waiting, definition),
        played);
  }

  private static List<String> arms(Setting arms) {
    if (!arms.isList() || arms.list().isEmpty() || arms.list().size() > MAX_ARMS) {
      throw arms.error("expected a list of 1 to " + MAX_ARMS + " names, such as [a, b, c]");
    }
    Set<String> seen = new HashSet<>();
    for (Setting arm : arms.list()) {
      String name = arm.text();
      if (name.isEmpty() || !name.equals(name.strip()) || name.matches("(?s).*[|\\p{Cntrl}].*")) {
        throw arm.expected("a name without '|', control characters or space around it");
      }
      if (!seen.add(name)) {
        throw arm.error("this arm is listed twice");
      }
    }
    return arms.texts();
  }

  private static long seed(Setting seed) {
    try {
      return seed.present() ? Long.parseLong(seed.text()) : 0;
    } catch (NumberFormatException e) {
      throw seed.expected("a whole number");
    }
  }

  private static Policy policy(Setting bandit, BanditModel model, int arms) {
    Policy.Kind kind = bandit.get("policy").choice(Policy.Kind.THOMPSON);
    Policy usual = Policy.of(kind);
    Setting exploration = bandit.get("exploration");
    Setting epsilon = bandit.get("epsilon");
    Setting draws = bandit.get("draws");
    double width =
        exploration.number(
            usual.exploration() * (model.tunesItself() ? explorationShare(model, arms) : 1));
    double share = epsilon.number(usual.epsilon());
    int count = draws.integer(2, MAX_DRAWS, usual.draws());
    // One setting at a time, so that a refusal names its line.
    exploration.build(() -> new Policy(kind, width, usual.epsilon(), usual.draws()));
    epsilon.build(() -> new Policy(kind, width, share, usual.draws()));
    return draws.build(() -> new Policy(kind, width, share, count));
  }

  /**
   * A varied context explores by itself, so the more coefficients an arm has, the less is added.
   */
  private static double explorationShare(BanditModel model, int arms) {
    return Math.min(1, Math.cbrt(2.0 * arms / model.names().size()));
  }

  private static Span usualWait(Clock clock) {
    Span step = clock.step();
    if (step == null || step.millis() * USUAL_WAIT_IN_STEPS <= USUAL_WAIT.millis()) {
      return USUAL_WAIT;
    }
    return step.millis() * USUAL_WAIT_IN_STEPS > LONGEST_USUAL_WAIT.millis()
        ? LONGEST_USUAL_WAIT
        : new Span(step.amount() * USUAL_WAIT_IN_STEPS, step.unit());
  }

  /** A response's entries are its levels if it is a category, and otherwise just itself. */
  private static List<String> entries(Field response) {
    return response.levels().isEmpty() ? List.of(response.name()) : response.levels();
  }

  private static List<Double> reward(Setting reward, List<Field> responses) {
    List<String> entries = responses.stream().flatMap(field -> entries(field).stream()).toList();
    List<Double> weights = new ArrayList<>(Collections.nCopies(entries.size(), 0.0));
    if (reward.isMap()) {
      reward
          .allow(entries.toArray(String[]::new))
          .entries()
          .forEach((name, weight) -> weights.set(entries.indexOf(name), weight.number()));
    } else if (reward.present()) {
      weights.set(indexIn(entries, reward), 1.0);
    } else if (responses.get(0).levels().isEmpty()) {
      weights.set(0, 1.0);
    } else {
      throw reward.expected("the level that is rewarded, or a weight for each of " + entries);
    }
    if (weights.stream().allMatch(weight -> weight == 0)) {
      throw reward.error("give at least one of " + entries + " a weight other than zero");
    }
    return weights;
  }

  /** One value stands for the responses that make up the reward; the others stay unknown. */
  private static List<Double> missing(Setting missing, List<Field> responses, List<Double> reward) {
    if (!missing.present() || missing.is("drop")) {
      return List.of();
    }
    if (missing.isMap()) {
      missing.allow(responses.stream().map(Field::name).toArray(String[]::new));
    }
    List<Double> values = new ArrayList<>();
    int entry = 0;
    for (Field response : responses) {
      int end = entry + entries(response).size();
      boolean rewarded = reward.subList(entry, end).stream().anyMatch(weight -> weight != 0);
      Setting value = missing.isMap() ? missing.get(response.name()) : missing;
      boolean given = missing.isMap() ? value.present() : rewarded;
      values.add(given ? missingValue(value, response) : Double.NaN);
      entry = end;
    }
    if (values.stream().allMatch(value -> value.isNaN())) {
      throw missing.error("give at least one response a value, or write 'drop'");
    }
    return values;
  }

  private static double missingValue(Setting value, Field response) {
    if (!response.levels().isEmpty()) {
      return indexIn(response.levels(), value);
    }
    try {
      return value.number();
    } catch (JobFileException notANumber) {
      throw value.expected("'drop', or the number that a missing reward counts as");
    }
  }

  private static int indexIn(List<String> names, Setting name) {
    int index = names.indexOf(name.text());
    if (index < 0) {
      throw name.expected("one of " + String.join(", ", names));
    }
    return index;
  }
}
