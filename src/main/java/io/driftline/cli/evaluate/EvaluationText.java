package io.driftline.cli.evaluate;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.bandit.PolicyValue;
import io.driftline.bandit.PolicyValue.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** An evaluation's results as a table, or as JSON Lines. */
final class EvaluationText {
  private EvaluationText() {}

  static List<String> table(Evaluation evaluation) {
    Figure logged = evaluation.logged.logged();
    int width =
        evaluation.targets.stream().mapToInt(target -> target.name().length()).max().orElse(0);
    String row = "%-" + Math.max(width, 6) + "s  %22s  %22s  %22s  %16s";
    List<String> lines = new ArrayList<>();
    lines.add(
        "Mean reward ± standard error, from "
            + logged.rounds()
            + " rounds. As logged: "
            + cell(logged));
    lines.add(
        row.formatted(
            "policy", "replay", "self-normalised IPS", "doubly robust", "effective rounds"));
    for (Target target : evaluation.targets) {
      PolicyValue value = target.value();
      lines.add(
          row.formatted(
              target.name().replaceAll("\\p{Cntrl}", "?"),
              cell(value.replay()),
              cell(value.selfNormalised()),
              cell(value.doublyRobust()),
              Math.round(value.effectiveRounds())));
    }
    return lines;
  }

  static List<String> json(Evaluation evaluation) {
    List<String> lines = new ArrayList<>();
    for (Target target : evaluation.targets) {
      PolicyValue value = target.value();
      ObjectNode line = JsonNodeFactory.instance.objectNode().put("policy", target.name());
      line.set("replay", node(value.replay()));
      line.set("snips", node(value.selfNormalised()));
      line.set("doubly_robust", node(value.doublyRobust()));
      line.set("logged", node(value.logged()));
      line.set("mean_weight", node(value.meanWeight()));
      lines.add(line.put("effective_rounds", value.effectiveRounds()).toString());
    }
    return lines;
  }

  private static String cell(Figure figure) {
    return Double.isFinite(figure.value()) && Double.isFinite(figure.standardError())
        ? String.format(Locale.ROOT, "%.4g ± %.2g", figure.value(), figure.standardError())
        : "too few rounds";
  }

  private static ObjectNode node(Figure figure) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("value", Double.isFinite(figure.value()) ? Double.valueOf(figure.value()) : null)
        .put(
            "standard_error",
            Double.isFinite(figure.standardError()) ? Double.valueOf(figure.standardError()) : null)
        .put("rounds", figure.rounds());
  }
}
