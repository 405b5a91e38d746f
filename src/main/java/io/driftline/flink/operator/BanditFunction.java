package io.driftline.flink.operator;

import io.driftline.bandit.BanditSettings;
import io.driftline.bandit.PosteriorMessage;
import io.driftline.bandit.RewardJoin;
import io.driftline.config.Input;
import io.driftline.config.Job;
import io.driftline.config.Stream;
import io.driftline.flink.state.BanditKey;
import io.driftline.flink.state.BanditStore;
import io.driftline.learner.Action;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Span;
import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.TimeDomain;
import org.apache.flink.util.Collector;

/**
 * Answers each request from its key's posterior, joins rewards to their decisions in keyed state,
 * and learns from them. One event-time timer for each key ends the waits that no event ends first.
 */
final class BanditFunction extends ModelFunction {
  private static final long serialVersionUID = 1;

  // A checkpoint can come between two timers, but not within one.
  private static final int MOST_IDS_PER_TIMER = 1000;

  private final BanditSettings settings;
  private transient BanditStore store;
  private transient BanditPlayer player;
  private transient RewardJoin join;

  BanditFunction(Job job, Set<Stream> streams) {
    super(job, streams);
    settings = Objects.requireNonNull(job.bandit());
  }

  @Override
  public void open(OpenContext context) {
    super.open(context);

    store = new BanditStore(getRuntimeContext(), current);
    player =
        new BanditPlayer(
            job,
            trackerOptions(),
            wants(Stream.DECISIONS),
            emitter,
            getRuntimeContext().getMetricGroup());
    join = new RewardJoin(job.model().fields(), settings, store, player);
  }

  @Override
  public void processElement(Event event, Context context, Collector<Estimate> estimates)
      throws IOException {
    turnTo(event, context, estimates);
    BanditKey key = store.key();
    KeyState stored = keys.get();
    player.take(stored);
    if (player.admits(event)) {
      join.catchUp(key.cursor, event);
      if (event.action() instanceof Action.Decide decide) {
        join.decide(key.cursor, event, decide);
      } else if (event.action() instanceof Action.Reward reward) {
        join.reward(key.cursor, event, reward.id());
      } else {
        player.apply(event);
      }
    }
    if (stored == null && player.keepsState()) {
      metrics.newKey();
    }
    publishIfDue(event.key(), key, key.cursor.clock);
    schedule(key);
    save(key);
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Estimate> estimates)
      throws IOException {
    turnTo(context, estimates);
    String name = current.name();
    BanditKey key = store.key();
    player.take(keys.get());
    if (context.timeDomain() == TimeDomain.PROCESSING_TIME) {
      key.reminded = false;
      publish(name, key);
    } else if (time == key.timer) {
      key.timer = KeyState.NONE;
      passTime(name, key);
    }
    save(key);
  }

  private void passTime(String name, BanditKey key) {
    long watermark = eventTime();
    if (inputHasEnded()) {
      join.expire(name, key.cursor, watermark, Long.MAX_VALUE);
      player.passTime(name, watermark);
      // A timer set now would fire at once, and so on for ever.
      join.expire(name, key.cursor, RewardJoin.END, Long.MAX_VALUE);
      player.finish(name);
      publish(name, key);
      return;
    }
    join.expire(name, key.cursor, watermark, MOST_IDS_PER_TIMER);
    // Ticks and expiry must not overtake the waits that are still to be settled.
    player.passTime(name, Math.min(watermark, join.nextDue(key.cursor) - 1));
    publishIfDue(name, key, watermark);
    schedule(key);
  }

  /** A posterior that is held back goes out on the wall clock, even if no event ever follows. */
  private void publishIfDue(String name, BanditKey key, long time) {
    key.unpublished |= player.takeChange() && wants(Stream.POSTERIORS);
    if (!key.unpublished) {
      return;
    }
    Span every = job.output().estimateEvery();
    if (every == null || key.published == KeyState.NONE || time >= key.published + every.millis()) {
      key.published = time;
      publish(name, key);
    } else if (!key.reminded && !inputEnds()) {
      key.reminded = true;
      current.wakeAfter(every.millis());
    }
  }

  private void publish(String name, BanditKey key) {
    if (key.unpublished || (player.takeChange() && wants(Stream.POSTERIORS))) {
      key.unpublished = false;
      byte[] message = PosteriorMessage.write(name, player.state(), job.model(), settings);
      emitter.output(SideOutputs.POSTERIORS, Tuple2.of(name, message));
    }
  }

  private boolean inputEnds() {
    Input.KafkaInput kafka = job.input().kafka();
    return job.input().file() != null || (kafka != null && kafka.bounded());
  }

  private void schedule(BanditKey key) {
    long due = Math.min(join.nextDue(key.cursor), player.nextDue());
    boolean needed =
        due < RewardJoin.END || !key.cursor.isEmpty() || key.unpublished || player.unfinished();
    if (needed) {
      key.timer = current.wakeBy(due, key.timer);
    }
  }

  private void save(BanditKey key) throws IOException {
    if (player.touched()) {
      if (player.keepsState()) {
        keys.put(player.state());
      } else {
        keys.remove();
      }
    }
    if (player.keepsState() || !key.cursor.isEmpty() || key.unpublished) {
      store.putKey(key);
    } else {
      store.removeKey();
    }
  }
}
