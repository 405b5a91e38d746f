package io.driftline.benchmark.bandit;

import io.driftline.bandit.BanditModel;
import io.driftline.bandit.Chooser;
import io.driftline.bandit.PosteriorMessage;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Rejection;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.util.List;
import java.util.stream.IntStream;

/** One key of a job file's bandit, on the classes that the Flink job runs. Arms are 0, 1, .... */
final class Player implements Listener {
  final Job job;
  private final BanditModel model;
  private final Chooser chooser;
  private final Tracker tracker;
  private final KeyState state;
  private long requests;

  Player(String jobFile) {
    job = JobFile.parse(jobFile);
    model = (BanditModel) job.model();
    chooser = new Chooser(model, job.clock(), job.bandit());
    TrackerOptions quiet = TrackerOptions.quiet(null);
    tracker = new Tracker(model.withArmField(), job.clock(), job.monitor(), quiet, this);
    state = tracker.start();
  }

  /** The list of so many arms, as a job file writes it. */
  static String arms(int count) {
    return IntStream.range(0, count).boxed().toList().toString();
  }

  int choose(double[] values) {
    Action.Decide decide = new Action.Decide(Long.toString(requests++), List.of());
    return Integer.parseInt(
        chooser.choose(state, Event.of(Event.ONLY_KEY, 0, values), decide).arm());
  }

  void learn(double[] values, int arm) {
    Event event = Event.of(Event.ONLY_KEY, 0, values);
    tracker.onEvent(state, model.measurement(event, Integer.toString(arm), 0));
  }

  /** The posterior as the job would publish it. */
  byte[] publish() {
    return PosteriorMessage.write(Event.ONLY_KEY, state, model, job.bandit());
  }

  @Override
  public void reject(Event event, Rejection.Cause cause, String reason) {
    throw new IllegalStateException(reason);
  }
}
