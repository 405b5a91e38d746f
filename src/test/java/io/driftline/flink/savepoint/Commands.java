package io.driftline.flink.savepoint;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.testing.Cli;

/** Commands that must succeed. */
final class Commands {
  private Commands() {}

  static Cli succeed(Object... arguments) {
    Cli run = Cli.run(arguments);
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }
}
