package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.io.row.TotalKeys;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Learner;
import io.driftline.learner.Rejection;
import io.driftline.learner.Responses;
import io.driftline.shape.InTurn;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Passes each member's event on, and side-outputs a copy for each of its totals. */
public final class TotalsFunction extends ProcessFunction<Event, Event> {
  private static final long serialVersionUID = 1;

  private final Job job;
  private transient TotalKeys keys;
  private transient Responses responses;
  private transient Learner learner;

  public TotalsFunction(Job job) {
    this.job = job;
  }

  @Override
  public void open(OpenContext context) {
    keys = new TotalKeys(job.input().keyFields(), Objects.requireNonNull(job.input().totals()));
    responses = new Responses(job.model());
    learner = job.model().newLearner();
  }

  @Override
  public void processElement(Event event, Context context, Collector<Event> members) {
    List<String> totals = keys.of(event.key());
    boolean control = !(event.action() instanceof Action.Measure);
    boolean question = responses.isQuestion(event);
    if (!totals.contains(event.key())) {
      boolean reached = event.time() - 1 <= context.timerService().currentWatermark();
      members.collect(
          question && reached && job.input().file() != null ? InTurn.mark(event) : event);
      if (!control && isUsable(event)) {
        totals.forEach(total -> context.output(SideOutputs.SUMMANDS, renamed(event, total)));
      }
    } else if (control || question) {
      context.output(SideOutputs.SUMMANDS, event);
    } else {
      context.output(
          SideOutputs.REJECTED,
          new Rejection(
              Rejection.Cause.BAD_VALUE,
              "its key is that of a total, which input.totals adds up from the others",
              event.origin(),
              Intake.plainly(event)));
    }
  }

  /** What the model will reject for the member must not reach the total. */
  private boolean isUsable(Event event) {
    return event.values().length == job.model().fields().size()
        && (job.input().fill() || learner.objection(event.values()) == null);
  }

  private static Event renamed(Event event, String key) {
    return new Event(
        key, event.time(), event.values(), event.action(), event.source(), event.position());
  }
}
