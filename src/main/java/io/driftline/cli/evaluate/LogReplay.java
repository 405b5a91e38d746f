package io.driftline.cli.evaluate;

import io.driftline.bandit.BanditModel;
import io.driftline.bandit.BanditSettings;
import io.driftline.bandit.Choice;
import io.driftline.bandit.Chooser;
import io.driftline.bandit.Decision;
import io.driftline.bandit.JoinCursor;
import io.driftline.bandit.MemoryJoinStore;
import io.driftline.bandit.Odds;
import io.driftline.bandit.RewardJoin;
import io.driftline.config.Job;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Rejection.Cause;
import io.driftline.learner.Responses;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes a job's learner through a log. At each request it notes what the learner would do and
 * expects, knowing only the rewards that had come by then; the logged arm is what gets played.
 */
final class LogReplay implements Listener {
  /** What the log says was decided. */
  record Logged(String arm, double probability) {}

  private record Round(Odds odds, Logged logged) {}

  private final BanditModel model;
  private final BanditSettings settings;
  private final Evaluation evaluation;
  private final Chooser chooser;
  private final Tracker tracker;
  private final Responses responses;
  private final Map<String, Experiment> experiments = new LinkedHashMap<>();
  private boolean refused;

  LogReplay(Job job, Evaluation evaluation) {
    this.evaluation = evaluation;
    model = (BanditModel) job.model();
    settings = Objects.requireNonNull(job.bandit());
    chooser = new Chooser(model, job.clock(), settings);
    TrackerOptions options = TrackerOptions.quiet(job.state().expireAfter());
    tracker = new Tracker(model.withArmField(), job.clock(), job.monitor(), options, this);
    responses = new Responses(model);
  }

  /** Takes the next event; {@code logged} is what was decided, if it is a request. */
  void accept(Event event, @Nullable Logged logged) {
    experiments.computeIfAbsent(event.key(), key -> new Experiment()).accept(event, logged);
  }

  /** Ends the waits that are left. */
  void finish() {
    experiments.forEach(
        (key, one) -> one.join.expire(key, one.cursor, RewardJoin.END, Long.MAX_VALUE));
  }

  @Override
  public void reject(Event event, Cause cause, String reason) {
    refused = true;
    evaluation.omissions.add(event.origin(), reason);
  }

  private double reward(double[] values) {
    double[] y = responses.of(values);
    List<Double> weights = settings.reward();
    double sum = 0;
    for (int i = 0; i < y.length; i++) {
      sum += weights.get(i) == 0 ? 0 : weights.get(i) * y[i];
    }
    return sum;
  }

  private final class Experiment implements RewardJoin.Player {
    final JoinCursor cursor = new JoinCursor();
    final RewardJoin join = new RewardJoin(model.fields(), settings, new MemoryJoinStore(), this);
    final Map<String, Round> waiting = new HashMap<>();
    KeyState state = tracker.start();
    @Nullable Logged logged;

    void accept(Event event, @Nullable Logged decided) {
      logged = decided;
      join.catchUp(cursor, event);
      if (event.action() instanceof Action.Decide decide) {
        join.decide(cursor, event, decide);
      } else if (event.action() instanceof Action.Reward reward) {
        join.reward(cursor, event, reward.id());
      } else if (event.action() instanceof Action.Observe observe) {
        state = tracker.onEvent(state, model.measurement(event, observe.arm(), event.time()));
      } else {
        state = tracker.onEvent(state, event);
      }
    }

    @Override
    public @Nullable Choice choose(Event request, Action.Decide decide) {
      try {
        if (logged == null) {
          throw new IllegalArgumentException("no decision was logged with its key and id");
        }
        Odds odds = chooser.odds(state, request, decide);
        int arm = odds.arms().indexOf(logged.arm());
        if (arm < 0) {
          throw new IllegalArgumentException(
              "the logged arm '" + logged.arm() + "' is not on offer");
        }
        waiting.put(decide.id(), new Round(odds, logged));
        double[] values =
            decide.offers().isEmpty() ? request.values() : decide.offers().get(arm).values();
        return new Choice(logged.arm(), logged.probability(), values);
      } catch (IllegalArgumentException refusal) {
        reject(request, Cause.BAD_VALUE, String.valueOf(refusal.getMessage()));
        return null;
      }
    }

    @Override
    public void decided(Decision decision) {}

    @Override
    public boolean learn(Event event, String arm) {
      refused = false;
      state = tracker.onEvent(state, model.measurement(event, arm, event.time()));
      if (refused) {
        return false;
      }
      Round round = Objects.requireNonNull(waiting.remove(((Action.Reward) event.action()).id()));
      double reward = reward(event.values());
      if (Double.isFinite(reward)) {
        evaluation.add(round.odds(), arm, round.logged().probability(), reward);
      } else {
        evaluation.unrewarded++;
      }
      return true;
    }

    @Override
    public void reject(Event event, Cause cause, String reason) {
      evaluation.omissions.add(event.origin(), reason);
    }

    @Override
    public void unrewarded(String id) {
      evaluation.unrewarded += waiting.remove(id) == null ? 0 : 1;
    }
  }
}
