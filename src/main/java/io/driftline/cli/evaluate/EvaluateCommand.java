package io.driftline.cli.evaluate;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import io.driftline.config.Output;
import io.driftline.io.UnusableInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Off-policy evaluation. It needs no Flink. */
@Command(
    name = "evaluate",
    sortOptions = false,
    description =
        "Estimate the mean reward of policies from logged decisions, with standard errors.")
public final class EvaluateCommand implements Runnable {
  @Parameters(arity = "0..1", paramLabel = "JOB.yaml", description = "A bandit's job file.")
  private @Nullable Path jobFile;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "The events, in place of the job's input.")
  private @Nullable String input;

  @Option(
      names = "--decisions",
      paramLabel = "PATH",
      description = "The decisions made for them (default: in the job's output directory).")
  private @Nullable String decisions;

  @Option(
      names = "--log",
      paramLabel = "PATH",
      description = "In place of both: CSV or JSON Lines with a row for each round.")
  private @Nullable String log;

  @Option(names = "--arm", paramLabel = "COL", description = "The log's arm (default: arm).")
  private String arm = "arm";

  @Option(
      names = "--probability",
      paramLabel = "COL",
      description = "The log's probability of that arm (default: probability).")
  private String probability = "probability";

  @Option(
      names = "--reward",
      paramLabel = "COL",
      description = "The log's reward, if there is no job file (default: reward).")
  private @Nullable String reward;

  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      description = "job, uniform or arm:NAME; may be repeated (default: all).")
  private List<String> policies = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Picks the rounds that replay keeps (default: 0).")
  private long seed;

  @Option(names = "--json", description = "Print a JSON object for each policy.")
  private boolean json;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec command;

  @Override
  public void run() {
    if (log != null && (input != null || decisions != null)) {
      throw new UnusableInputException("give either --log, or --input and --decisions");
    }
    Evaluation evaluation = jobFile == null ? withoutJob() : withJob(jobFile);
    if (evaluation.logged.logged().rounds() == 0) {
      throw nothingUsable(evaluation.omissions);
    }
    (json ? EvaluationText.json(evaluation) : EvaluationText.table(evaluation))
        .forEach(command.commandLine().getOut()::println);
    evaluation.warnings().forEach(command.commandLine().getErr()::println);
  }

  private Evaluation withoutJob() {
    if (log == null) {
      throw new UnusableInputException("give a job file, or --log with a row for each round");
    }
    if (log.equals("-")) {
      throw new UnusableInputException(
          "without a job file the log is read twice, so it must be a file");
    }
    FlatLog rows = new FlatLog(log, arm, probability, reward == null ? "reward" : reward);
    List<String> arms = rows.arms();
    // With no usable row, the reasons matter more than that a policy's arm is unknown.
    Evaluation evaluation =
        new Evaluation(arms.isEmpty() ? List.of() : policies, arms, false, seed);
    rows.evaluate(arms, evaluation);
    return evaluation;
  }

  private Evaluation withJob(Path file) {
    Job job = JobFile.read(file, new JobFile.Overrides(log != null ? log : input, null));
    if (job.bandit() == null) {
      throw new JobFileException(file + ": evaluate needs a job with a bandit section");
    }
    if (reward != null) {
      throw new UnusableInputException(
          "with a job file the reward is bandit.reward; leave out --reward");
    }
    Evaluation evaluation = new Evaluation(policies, job.bandit().arms(), true, seed);
    if (log != null) {
      new FlatLog(log, arm, probability, "").evaluate(job, evaluation);
    } else if (job.input().file() == null) {
      throw new UnusableInputException("evaluate reads files: save the events, and give --input");
    } else {
      JobLog.evaluate(job, decisions != null ? decisions : decisionsOf(job.output()), evaluation);
    }
    return evaluation;
  }

  private static String decisionsOf(Output output) {
    if (output.directory() == null) {
      throw new UnusableInputException(
          "evaluate reads files: save the decisions, and give --decisions");
    }
    return output.directory()
        + "/decisions."
        + (output.format() == Output.Format.CSV ? "csv" : "jsonl");
  }

  private static UnusableInputException nothingUsable(Omissions omissions) {
    List<String> lines = new ArrayList<>(omissions.lines());
    lines.add(0, "the log has no round with an arm, a probability and a reward");
    return new UnusableInputException(String.join("\n", lines));
  }
}
