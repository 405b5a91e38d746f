package io.driftline.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line. */
@Command(
    name = "driftline",
    subcommands = {
      CheckCommand.class,
      ReportCommand.class,
      EvaluateCommand.class,
      StateCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Main()).execute(arguments));
  }
}
