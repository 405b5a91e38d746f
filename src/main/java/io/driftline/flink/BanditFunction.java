package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.config.Stream;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import java.util.Set;
import org.apache.flink.util.Collector;

/** Decides, and joins rewards to their decisions. */
final class BanditFunction extends ModelFunction {
  private static final long serialVersionUID = 1;

  BanditFunction(Job job, Set<Stream> streams) {
    super(job, streams);
  }

  @Override
  public void processElement(Event event, Context context, Collector<Estimate> estimates) {
    emitter.aim(context, estimates);
    emitter.reject(event, Rejection.Cause.BAD_VALUE, "bandit jobs are not available");
  }
}
