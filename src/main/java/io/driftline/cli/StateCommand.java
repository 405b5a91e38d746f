package io.driftline.cli;

import picocli.CommandLine.Command;

@Command(name = "state")
final class StateCommand {}
