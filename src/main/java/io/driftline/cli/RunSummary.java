package io.driftline.cli;

import io.driftline.config.Job;
import io.driftline.config.Output;
import io.driftline.config.Receiver;
import io.driftline.config.Uris;
import io.driftline.flink.operator.DeliveryOperator;
import io.driftline.flink.operator.RejectionCounter;
import io.driftline.flink.operator.Total;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.flink.api.common.JobExecutionResult;

/** What a finished run says of itself. */
record RunSummary(Job job, JobExecutionResult result) {
  /** A path as the user would type it. */
  static Path shown(Path path) {
    Path here = Path.of("").toAbsolutePath();
    return path.startsWith(here) && !path.equals(here) ? here.relativize(path) : path;
  }

  void print(PrintWriter out, PrintWriter err) {
    if (Total.REJECTED.in(result) > 0) {
      err.println(count(Total.REJECTED) + " rejected; the first:");
      // A reason may quote the record, which must not steer the terminal.
      RejectionCounter.firstIn(result)
          .forEach(cause -> err.println("  " + cause.replaceAll("\\p{Cc}", "?")));
    }
    if (job.input().shaping() != null) {
      line(out, "raw", count(Total.AGGREGATED) + " events went into the steps below");
    }
    if (Total.ZEROS.in(result) > 0) {
      line(out, "zeros", count(Total.ZEROS) + " of those steps had no event");
    }
    if (Total.PARTIAL.in(result) > 0) {
      line(
          out,
          "partial",
          count(Total.PARTIAL) + " left out: the input begins or ends within their step");
    }
    line(out, "events", count(Total.EVENTS));
    line(out, "keys", count(Total.KEYS));
    line(out, "rejected", count(Total.REJECTED));
    if (!job.input().where().isEmpty()) {
      line(out, "skipped", count(Total.SKIPPED) + " (by input.where)");
    }
    lineIfAny(out, "late", Total.LATE);
    lineIfAny(out, "fallbacks", Total.FALLBACKS);
    if (Total.SCORED.in(result) > 0) {
      String level =
          BigDecimal.valueOf(job.monitor().level())
              .movePointRight(2)
              .stripTrailingZeros()
              .toPlainString();
      line(
          out,
          "coverage",
          String.format(
              Locale.ROOT,
              "%.1f%% of values fell inside their %s%% interval",
              100 * Total.COVERED.in(result) / Total.SCORED.in(result),
              level));
    }
    double error = Total.ABSOLUTE_ERROR.in(result) / Total.ERRORS.in(result);
    if (Double.isFinite(error)) {
      line(
          out,
          "error",
          BigDecimal.valueOf(error).round(new MathContext(4)) + " (mean absolute, one step ahead)");
    }
    line(out, "alerts", count(Total.ALERTS));
    for (Receiver receiver : job.output().receivers()) {
      line(out, "delivery", DeliveryOperator.outcome(receiver, result));
    }
    line(out, "output", place());
  }

  private String place() {
    String directory = job.output().directory();
    if (directory != null) {
      return Uris.isUri(directory) ? directory : shown(Path.of(directory)).toString();
    }
    return Objects.requireNonNull(job.output().kafka()).topics().values().stream()
        .map(Output.Topic::name)
        .collect(Collectors.joining(", ", "the topics ", ""));
  }

  private void lineIfAny(PrintWriter out, String name, Total total) {
    if (total.in(result) > 0) {
      line(out, name, count(total));
    }
  }

  private String count(Total total) {
    return String.format(Locale.ROOT, "%,d", Math.round(total.in(result)));
  }

  private static void line(PrintWriter out, String name, String value) {
    out.printf("%-10s %s%n", name, value);
  }
}
