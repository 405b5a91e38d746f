package io.driftline.learner.glm;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.filter.Posterior;
import io.driftline.learner.Field;
import io.driftline.learner.Learner;
import io.driftline.learner.Smoother;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A dynamic GLM at work on one thread. */
final class GlmLearner implements Learner {
  private final GlmStructure model;
  private final Field[] fields;
  private final double[] prior;
  private final Posterior posterior;
  private final Design design;
  private final Dynamics dynamics;
  private final Sensor[] sensors;
  private final Measuring measuring;
  private final Interventions interventions;
  private final LagMemory lags;
  private final @Nullable MiniBatch batch;
  private final boolean stepwise;

  GlmLearner(GlmStructure model) {
    this.model = model;
    fields = model.fields().toArray(Field[]::new);
    prior = prior(model);
    posterior = new Posterior(model.size);
    design = new Design(model);
    dynamics = new Dynamics(model, model.size);
    sensors = new Sensor[model.channels.length];
    for (int i = 0; i < sensors.length; i++) {
      sensors[i] = new Sensor(model, model.channels[i], design, posterior);
    }
    WindUp windUp = new WindUp(model, posterior, prior);
    measuring = new Measuring(model, design, posterior, sensors, windUp);
    interventions = new Interventions(model, design, posterior, sensors, windUp);
    lags = new LagMemory(model, design, sensors);
    batch = model.batchSize > 0 ? new MiniBatch(model, design, measuring) : null;
    stepwise = Arrays.stream(model.blocks).anyMatch(block -> block.component().stepwise());
  }

  @Override
  public double[] start() {
    return prior.clone();
  }

  @Override
  public @Nullable String objection(double[] values) {
    for (int i = 0; i < fields.length; i++) {
      boolean missing = fields[i].response() && Double.isNaN(values[i]);
      String objection = missing ? null : fields[i].objection(values[i]);
      if (objection != null) {
        return objection;
      }
    }
    for (Sensor sensor : sensors) {
      String objection = sensor.objection(values);
      if (objection != null) {
        return sensors.length == 1 ? objection : sensor.channel.response.name + ": " + objection;
      }
    }
    return null;
  }

  @Override
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    dynamics.advance(state, steps, localSteps, values);
  }

  @Override
  public void predict(double[] state, double[] values, Prediction out) {
    design.fill(state, values);
    double[] fitted = measuring.forForecast(state);
    if (sensors.length == 1) {
      sensors[0].read(values, 1);
      sensors[0].predict(fitted, out);
    } else {
      predictSeveral(fitted, values, out);
    }
  }

  @Override
  public Outcome update(double[] state, double[] values, double trust) {
    Outcome outcome = Outcome.LEARNT;
    if (trust > 0 && lags.ready(state)) {
      outcome =
          batch == null ? measuring.learn(state, values, trust) : batch.add(state, values, trust);
    }
    if (stepwise && outcome != Outcome.FAILED) {
      lags.remember(state, values);
    }
    return outcome;
  }

  @Override
  public void estimate(double[] state, double[] mean, double[] variance) {
    for (int i = 0; i < model.size; i++) {
      mean[i] = state[i];
      variance[i] = Math.max(0, posterior.variance(state, i));
    }
  }

  @Override
  public void intervene(double[] state, double[] values, double shift, double widen) {
    interventions.intervene(state, values, shift, widen);
  }

  @Override
  public boolean shiftsLevel() {
    return interventions.shiftsLevel();
  }

  @Override
  public void relearn(double[] state, double[] values) {
    interventions.relearn(state, values);
  }

  @Override
  public boolean stepwise() {
    return stepwise;
  }

  @Override
  public void skip(double[] state, double[] values) {
    lags.remember(state, values);
  }

  @Override
  public long maxWait() {
    return model.maxWait;
  }

  @Override
  public Outcome flush(double[] state) {
    return batch == null ? Outcome.LEARNT : batch.flush(state);
  }

  @Override
  public @Nullable Smoother smoother() {
    return batch == null ? new GlmSmoother(model) : null;
  }

  // Each interval is marginal. The density is joint: each response given those before it.
  private void predictSeveral(double[] state, double[] values, Prediction out) {
    double[] given = state;
    int unlearnt = -1;
    out.logDensity = Double.NaN;
    for (int i = 0; i < sensors.length; i++) {
      Sensor sensor = sensors[i];
      sensor.read(values, 1);
      Prediction own = sensor.predict(state, out.level);
      copy(own, sensor.channel, out);
      if (Double.isNaN(own.logDensity)) {
        continue;
      }
      if (unlearnt < 0) {
        out.logDensity = own.logDensity;
      } else {
        given = given == state ? measuring.save(state) : given;
        measuring.learn(unlearnt, given, design.arm(values));
        out.logDensity += sensor.predict(given, out.level).logDensity;
      }
      unlearnt = i;
    }
  }

  private static void copy(Prediction own, Channel channel, Prediction out) {
    int entries = own.mean.length;
    System.arraycopy(own.mean, 0, out.mean, channel.firstEntry, entries);
    System.arraycopy(own.lower, 0, out.lower, channel.firstEntry, entries);
    System.arraycopy(own.upper, 0, out.upper, channel.firstEntry, entries);
    System.arraycopy(own.score, 0, out.score, channel.firstEntry, entries);
    int first = channel.firstSignal;
    System.arraycopy(own.signalMean, 0, out.signalMean, first, channel.signals);
    System.arraycopy(own.signalVariance, 0, out.signalVariance, first, channel.signals);
  }

  private static double[] prior(GlmStructure model) {
    double[] state = new double[model.layout().size()];
    for (Channel channel : model.channels) {
      if (channel.memorySize > 0) {
        int at = model.slots() + channel.memory;
        double[] memory = channel.family.initialMemory();
        System.arraycopy(memory, 0, state, at + Channel.FAMILY, memory.length);
      }
    }
    for (Block block : model.blocks) {
      block.writePrior(state, model.size);
    }
    return state;
  }
}
