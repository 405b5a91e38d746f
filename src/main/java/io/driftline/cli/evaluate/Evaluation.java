package io.driftline.cli.evaluate;

import io.driftline.bandit.Odds;
import io.driftline.bandit.PolicyValue;
import io.driftline.io.UnusableInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The policies being evaluated, and what the log has told of them so far. */
final class Evaluation {
  final Omissions omissions = new Omissions();
  final List<Target> targets = new ArrayList<>();
  final PolicyValue logged = new PolicyValue(0);

  /** The decisions that never got a reward, and so are in no estimate. */
  long unrewarded;

  /** With no policy asked for, it takes all that it knows. */
  Evaluation(List<String> asked, List<String> arms, boolean hasJob, long seed) {
    List<String> known = new ArrayList<>(hasJob ? List.of(Target.JOB) : List.of());
    known.add(Target.UNIFORM);
    arms.forEach(arm -> known.add(Target.ARM + arm));
    for (String policy : asked.isEmpty() ? known : asked) {
      String name = known.contains(policy) ? policy : Target.ARM + policy;
      if (!known.contains(name)) {
        throw new UnusableInputException(
            "--policy "
                + policy
                + (policy.equals(Target.JOB) ? " needs a job file" : " is unknown")
                + "; choose from "
                + String.join(", ", known));
      }
      targets.add(new Target(name, new PolicyValue(seed)));
    }
  }

  void add(Odds odds, String arm, double probability, double reward) {
    logged.add(0, reward, 0, 0);
    targets.forEach(target -> target.add(odds, arm, probability, reward));
  }

  /** What a reader must know before trusting the estimates. */
  List<String> warnings() {
    List<String> lines = new ArrayList<>(omissions.lines());
    if (unrewarded > 0) {
      lines.add(
          "Decisions without a reward, left out: "
              + unrewarded
              + ". If no reward means 0, set bandit.missing.");
    }
    for (Target target : targets) {
      PolicyValue.Figure weight = target.value().meanWeight();
      if (Math.abs(weight.value() - 1) > 0.05 + 4 * weight.standardError()) {
        lines.add(
            String.format(
                Locale.ROOT,
                "%s: its mean weight is %.2f, not 1. The log seldom tries what this policy does, or misstates its probabilities, so the estimates may be biased.",
                target.name(),
                weight.value()));
      } else if (target.value().effectiveRounds() < 100) {
        lines.add(
            target.name()
                + ": with under 100 effective rounds, the standard errors are themselves unsure.");
      }
    }
    return lines;
  }
}
