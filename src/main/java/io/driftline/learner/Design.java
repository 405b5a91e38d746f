package io.driftline.learner;

import io.driftline.Internal;
import io.driftline.family.Measurement;
import io.driftline.filter.Column;
import io.driftline.filter.Posterior;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The sparse columns of a dynamic GLM's X for one event's values. A reusable buffer. */
@Internal
public final class Design {
  private final DynamicGlm model;
  private final Column[] columns;
  private final Block.Reading[][] readingsByArm;
  private final Posterior posterior;
  private final Measurement[] measurements;
  private final double[][] signals;
  private final double[][] means;
  private final boolean constant;
  private final int arms;
  private boolean filled;

  Design(DynamicGlm model) {
    this.model = model;
    arms = model.arms().size();
    posterior = new Posterior(model.size);
    columns = new Column[model.signals()];
    Arrays.setAll(columns, i -> new Column(model.size));
    readingsByArm =
        IntStream.range(Block.ALL_ARMS, arms)
            .mapToObj(arm -> readings(model, arm))
            .toArray(Block.Reading[][]::new);
    Channel[] channels = model.channels;
    measurements = new Measurement[channels.length];
    signals = new double[channels.length][];
    means = new double[channels.length][];
    for (int i = 0; i < channels.length; i++) {
      measurements[i] = channels[i].family.newMeasurement(model.update);
      signals[i] = new double[channels[i].signals];
      means[i] = new double[channels[i].family.responses()];
    }
    constant =
        arms == 0
            && model.fields().stream().allMatch(Field::response)
            && Arrays.stream(model.blocks).allMatch(b -> b.component().initialMemory().length == 0);
  }

  /** Builds the columns for these values, which end with the arm's index if there are arms. */
  public void fill(double[] state, double[] values) {
    if (constant && filled) {
      return;
    }
    filled = true;
    for (Column column : columns) {
      column.clear();
    }
    for (Block.Reading reading : readingsByArm[arm(values) + 1]) {
      reading.component().design(reading.place(), state, values, columns[reading.column()]);
    }
    for (Channel channel : model.channels) {
      if (channel.exposure >= 0 && values[channel.exposure] > 0) {
        columns[channel.firstSignal].addOffset(Math.log(values[channel.exposure]), 0);
      }
      if (channel.offset >= 0 && !Double.isNaN(values[channel.offset])) {
        columns[channel.firstSignal].addOffset(values[channel.offset], 0);
      }
    }
  }

  /** The column of one entry of the signal; {@code column.signal(state)} is its mean. */
  public Column column(int signal) {
    return columns[signal];
  }

  /** The covariance x'Cz of two columns, which may come from different designs of this model. */
  public double covariance(double[] state, Column x, Column z) {
    return posterior.covariance(state, x, z);
  }

  /** Writes E[y | λ] for one trial of every response, given all entries of the signal. */
  public void expectation(double[] signal, double[] mean) {
    for (int i = 0; i < measurements.length; i++) {
      Channel channel = model.channels[i];
      System.arraycopy(signal, channel.firstSignal, signals[i], 0, channel.signals);
      measurements[i].expectation(signals[i], means[i]);
      System.arraycopy(means[i], 0, mean, channel.firstEntry, means[i].length);
    }
  }

  /** The arm that these values name, or {@link Block#ALL_ARMS} if they name none. */
  int arm(double[] values) {
    int at = model.armValue();
    boolean named = at >= 0 && at < values.length && values[at] >= 0 && values[at] < arms;
    return named ? (int) values[at] : Block.ALL_ARMS;
  }

  private static Block.Reading[] readings(DynamicGlm model, int arm) {
    return Arrays.stream(model.blocks)
        .filter(block -> block.serves(arm))
        .flatMap(block -> block.readings().stream())
        .toArray(Block.Reading[]::new);
  }
}
