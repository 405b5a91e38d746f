package io.driftline.cli;

import io.driftline.config.Job;
import io.driftline.config.JobFileException;
import io.driftline.flink.connect.FlinkStorage;
import io.driftline.flink.savepoint.StateBootstrap;
import io.driftline.flink.savepoint.StateExport;
import io.driftline.flink.savepoint.StateImport;
import io.driftline.io.file.FileEvents;
import java.io.PrintWriter;
import java.util.Locale;
import org.apache.flink.api.common.JobExecutionResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reads and writes savepoints. */
@Command(name = "state", description = "Export a savepoint, import one, or learn one from history.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class StateCommand {
  private static final String NEW_SAVEPOINT = "A new folder for the savepoint.";

  @Spec private CommandSpec spec;

  @Command(name = "export", description = "Write every key's state as JSON Lines.")
  void export(
      @Parameters(
              paramLabel = "SAVEPOINT",
              description = "The folder of a savepoint or retained checkpoint.")
          String savepoint,
      @Option(
              names = "--output",
              required = true,
              paramLabel = "FILE",
              description = "A new file for the export.")
          String output,
      @Mixin StateJob flink)
      throws Exception {
    new StateExport(savepoint, flink.suffix())
        .write(flink.environment(), output, spec.commandLine().getErr()::println);
    out().println("Wrote " + output + ".");
  }

  @Command(name = "import", description = "Build a savepoint from an export.")
  void importFrom(
      @Parameters(paramLabel = "FILE", description = "What state export wrote, edited or not.")
          String file,
      @Option(names = "--output", required = true, paramLabel = "DIR", description = NEW_SAVEPOINT)
          String output,
      @Option(
              names = "--offsets-from",
              paramLabel = "SAVEPOINT",
              description = "Take the Kafka offsets, and all other state, from this savepoint.")
          @Nullable String base,
      @Mixin StateJob flink)
      throws Exception {
    StateImport state = new StateImport(file, flink.suffix());
    state.write(flink.environment(), output, base);
    out()
        .printf(
            Locale.ROOT,
            "Wrote %s: %,d keys, %,d held events.%n",
            output,
            state.keys(),
            state.heldEvents());
  }

  @Command(
      name = "bootstrap",
      description = "Learn history from files into a savepoint, so that a live job starts warm.")
  void bootstrap(
      @Mixin JobArguments arguments,
      @Option(names = "--output", required = true, paramLabel = "DIR", description = NEW_SAVEPOINT)
          String output,
      @Mixin StateJob flink)
      throws Exception {
    Job job = arguments.load(output);
    if (job.input().file() == null) {
      throw new JobFileException("give the history's file or folder with --input");
    }
    PrintWriter err = spec.commandLine().getErr();
    FileEvents.probe(job, new FlinkStorage()).forEach(err::println);
    JobExecutionResult result =
        StateBootstrap.write(flink.environment(), job, output, flink.suffix());
    new RunSummary(job, result).print(out(), err);
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
