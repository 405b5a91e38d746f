package io.driftline.cli;

import io.driftline.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description = "Write DIR/report.html, one self-contained page of charts, from a job's output.")
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DIR", description = "The directory that the job wrote to.")
  private Path directory = Path.of("");

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "Chart the N most anomalous keys (default: ${DEFAULT-VALUE}).")
  private int top = Report.DEFAULT_KEYS;

  @Option(
      names = "--key",
      paramLabel = "KEY",
      description = "Chart this key too, whatever its rank. May be repeated.")
  private Set<String> keys = new HashSet<>();

  @Override
  public Integer call() throws IOException {
    if (top < 0 || top > Report.MAX_KEYS) {
      throw new ParameterException(
          spec.commandLine(),
          "--top must lie between 0 and " + Report.MAX_KEYS + ", but is " + top);
    }
    Report report = Report.write(directory, top, keys);
    if (report.unreadable() > 0) {
      spec.commandLine().getErr().println("Lines skipped as unreadable: " + report.unreadable());
    }
    spec.commandLine()
        .getOut()
        .printf(
            "Wrote %s with charts for %d of %d keys%n",
            report.page(), report.charted(), report.keys());
    return 0;
  }
}
