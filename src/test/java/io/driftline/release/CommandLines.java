package io.driftline.release;

import io.driftline.cli.Main;
import java.util.SortedSet;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands, with their flags and arguments. */
final class CommandLines {
  private CommandLines() {}

  static SortedSet<String> lines() {
    SortedSet<String> lines = new TreeSet<>();
    add(new CommandLine(Main.class).getCommandSpec(), lines);
    return lines;
  }

  private static void add(CommandSpec command, SortedSet<String> lines) {
    String name = command.qualifiedName();
    lines.add(name + " needs " + command.args().stream().filter(ArgSpec::required).count());
    for (OptionSpec option : command.options()) {
      for (String flag : option.names()) {
        lines.add(name + " " + flag + " takes " + option.arity());
        if (option.isMultiValue()) {
          lines.add(name + " " + flag + " may be repeated");
        }
        if (!option.splitRegex().isEmpty()) {
          lines.add(name + " " + flag + " is split at " + option.splitRegex());
        }
      }
    }
    for (PositionalParamSpec argument : command.positionalParameters()) {
      lines.add(name + " argument " + argument.index());
    }
    command.subcommands().values().forEach(inner -> add(inner.getCommandSpec(), lines));
  }
}
