package io.driftline.io.file;

import io.driftline.config.Job;
import io.driftline.io.write.RecordEncoder;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import io.driftline.shape.Combiner;
import io.driftline.shape.ShapeListener;
import io.driftline.shape.StepPlan;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A file's events as the parts that a {@link Combiner} makes of them, which are fewer to sort. */
final class CombiningReader implements ParsedReader, ShapeListener {
  private final Queue<Parsed> ready = new ArrayDeque<>();
  private final ParsedReader raw;
  private final Combiner combiner;
  private final RecordEncoder encoder;

  CombiningReader(ParsedReader raw, Job job, StepPlan plan) {
    this.raw = raw;
    combiner = new Combiner(plan, Long.MIN_VALUE, this);
    encoder = new RecordEncoder(job);
  }

  @Override
  public @Nullable Parsed next() throws IOException {
    while (ready.isEmpty()) {
      Parsed parsed = raw.next();
      if (parsed == null) {
        combiner.flush();
        break;
      }
      if (!(parsed instanceof Event event)) {
        return parsed;
      }
      combiner.add(event);
    }
    return ready.poll();
  }

  @Override
  public void event(Event part) {
    ready.add(part);
  }

  @Override
  public void reject(Event event, Rejection.Cause cause, String reason) {
    ready.add(new Rejection(cause, reason, event.origin(), encoder.describe(event)));
  }

  @Override
  public void close() throws IOException {
    raw.close();
  }
}
