package io.driftline.cli;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that say which job is meant: a job file, or an input to infer one from. */
final class JobArguments {
  @Parameters(arity = "0..1", paramLabel = "JOB.yaml", description = "The job file.")
  private @Nullable Path file;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "A file or folder, or - for standard input.")
  private @Nullable String input;

  private @Nullable String inferredJobFile;
  private @Nullable String inferredSummary;

  /** The job, with this output directory in place of its own if one is given. */
  Job load(@Nullable String output) {
    if (file == null) {
      throw new JobFileException("give a job file");
    }
    return JobFile.read(file, new JobFile.Overrides(input, output));
  }

  /** After {@link #load}: the text of the job file that was inferred; null if one was given. */
  @Nullable String inferredJobFile() {
    return inferredJobFile;
  }

  /** After {@link #load}: what was inferred, in one line; null if a job file was given. */
  @Nullable String inferredSummary() {
    return inferredSummary;
  }
}
