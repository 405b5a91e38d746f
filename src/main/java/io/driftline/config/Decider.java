package io.driftline.config;

import io.driftline.bandit.BanditModel;
import io.driftline.bandit.BanditSettings;
import io.driftline.bandit.Choice;
import io.driftline.bandit.Chooser;
import io.driftline.bandit.Decision;
import io.driftline.bandit.PosteriorMessage;
import io.driftline.config.model.BanditReader;
import io.driftline.config.model.Definitions;
import io.driftline.config.yaml.Setting;
import io.driftline.learner.Action;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.KeyState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Decides in-process from one key's posterior, exactly as the job would with that posterior. It
 * needs no Flink and is safe to share between threads. It never learns: send the job an {@code
 * observe} event for each outcome, and load the next posterior that it publishes.
 *
 * <p>A context maps the model's fields to numbers, booleans or the names of levels. A message or
 * request that cannot be used is an {@link IllegalArgumentException} that says why.
 */
public final class Decider {
  private final String key;
  private final KeyState state;
  private final BanditModel model;
  private final Clock clock;
  private final BanditSettings settings;
  private final List<Field> fields;
  private final Queue<Chooser> idle = new ConcurrentLinkedQueue<>();

  private Decider(
      String key, KeyState state, BanditModel model, Clock clock, BanditSettings settings) {
    this.key = key;
    this.state = state;
    this.model = model;
    this.clock = clock;
    this.settings = settings;
    fields = model.fields();
  }

  /** Loads a message of the {@code posteriors} stream, in UTF-8. */
  public static Decider load(byte[] message) {
    PosteriorMessage posterior = PosteriorMessage.parse(message);
    Setting job = Definitions.read(posterior.definition());
    try {
      Clock clock = ClockReader.read(job.get("clock"));
      BanditReader.Bandit bandit = BanditReader.read(job.get("bandit"), job.get("model"), clock);
      KeyState state = posterior.state(bandit.model());
      return new Decider(posterior.key(), state, bandit.model(), clock, bandit.settings());
    } catch (JobFileException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Decides from the prior, for a key of which no posterior has been published yet. */
  public static Decider fromPrior(Job job, String key) {
    if (job.bandit() == null || !(job.model() instanceof BanditModel model)) {
      throw new IllegalArgumentException("the job file has no bandit section");
    }
    KeyState prior = new KeyState(model.layout(), model.newLearner().start());
    return new Decider(key, prior, model, job.clock(), job.bandit());
  }

  public String key() {
    return key;
  }

  public List<String> arms() {
    return settings.arms();
  }

  /**
   * Chooses among all arms.
   *
   * @param id the request's own; with the seed and the key it fixes the random draws
   * @param time epoch milliseconds, to which the posterior drifts
   */
  public Decision decide(String id, long time, Map<String, ?> context) {
    return decide(time, values(context, Map.of()), new Action.Decide(id, List.of()));
  }

  /**
   * Chooses among some arms.
   *
   * @param offers for each arm the fields that are its own; the map's order is that of the offer
   */
  public Decision decide(
      String id, long time, Map<String, ?> context, Map<String, ? extends Map<String, ?>> offers) {
    if (offers.isEmpty()) {
      throw new IllegalArgumentException("no arm is on offer");
    }
    List<Action.Offer> list = new ArrayList<>(offers.size());
    offers.forEach((arm, own) -> list.add(new Action.Offer(arm, values(context, own))));
    return decide(time, list.get(0).values(), new Action.Decide(id, list));
  }

  private Decision decide(long time, double[] values, Action.Decide decide) {
    Chooser chooser = idle.poll();
    if (chooser == null) {
      chooser = new Chooser(model, clock, settings);
    }
    try {
      Choice choice = chooser.choose(state, new Event(key, time, values, decide, "", 0), decide);
      return new Decision(key, time, decide.id(), choice.arm(), choice.probability());
    } finally {
      idle.add(chooser);
    }
  }

  private double[] values(Map<String, ?> context, Map<String, ?> own) {
    double[] values = new double[fields.size()];
    for (int i = 0; i < values.length; i++) {
      Field field = fields.get(i);
      Map<String, ?> source = own.containsKey(field.name()) ? own : context;
      values[i] = field.response() ? Double.NaN : value(field, source.get(field.name()));
    }
    return values;
  }

  private static double value(Field field, @Nullable Object value) {
    if (value == null) {
      throw new IllegalArgumentException("the field '" + field.name() + "' is missing");
    }
    if (field.kind() == Field.Kind.CATEGORY) {
      int level = field.levels().indexOf(value.toString());
      if (level >= 0) {
        return level;
      }
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    String wanted = field.levels().isEmpty() ? "a finite number" : "one of " + field.levels();
    throw new IllegalArgumentException(
        "the field '" + field.name() + "' must be " + wanted + ", but is '" + value + "'");
  }
}
