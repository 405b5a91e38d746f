package io.driftline.io.infer;

import io.driftline.config.Job;
import io.driftline.io.Plural;
import io.driftline.io.write.TimeWriter;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import io.driftline.learner.Skipped;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;

/** Counts what an input holds, in bounded memory. */
public final class InputSummary {
  private static final long KEY_BYTES = 64 << 20;
  private static final int EXAMPLES = 10;

  private final TimeWriter timeWriter;
  private final Set<String> keys = new HashSet<>();
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private final List<String> examples = new ArrayList<>();
  private long keyBytes;
  private long rejected;
  private long skipped;

  public InputSummary(Job job) {
    timeWriter = new TimeWriter(job.clock().zone());
  }

  public void add(Parsed parsed) {
    if (parsed instanceof Event event) {
      times.accept(event.time());
      if (keyBytes < KEY_BYTES && keys.add(event.key())) {
        keyBytes += 100 + 2L * event.key().length();
      }
    } else if (parsed instanceof Skipped batch) {
      skipped += batch.records();
    } else if (parsed instanceof Rejection rejection && rejected++ < EXAMPLES) {
      examples.add("  " + rejection.source() + ": " + rejection.reason());
    }
  }

  /** One sentence on the events. */
  public String events() {
    String span =
        times.getCount() == 0 || times.getMin() == Event.NO_TIME
            ? ""
            : ", from "
                + timeWriter.write(times.getMin())
                + " to "
                + timeWriter.write(times.getMax());
    return "The input has "
        + Plural.of(times.getCount(), "event")
        + " of "
        + (keyBytes < KEY_BYTES ? "" : "at least ")
        + Plural.of(keys.size(), "key")
        + span
        + (skipped == 0 ? "" : "; " + Plural.of(skipped, "record") + " skipped by input.where")
        + ".";
  }

  /** The number of rejections and the first few, as lines; none if nothing was rejected. */
  public List<String> rejections() {
    List<String> lines = new ArrayList<>(examples);
    if (rejected > 0) {
      lines.add(
          0,
          Plural.of(rejected, "record")
              + " rejected"
              + (rejected > EXAMPLES ? "; the first:" : ":"));
    }
    return lines;
  }
}
