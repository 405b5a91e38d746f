package io.driftline.learner.glm;

import io.driftline.component.HolidayEffects;
import io.driftline.family.FamilyWorkspace;
import io.driftline.filter.Column;
import io.driftline.filter.Posterior;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The sparse columns of a dynamic GLM's X for one event's values. A reusable buffer. */
public final class DesignMatrix {
  private final GlmStructure model;
  private final Column[] columns;
  private final int[] constantEntries;
  private final Block.Reading[][] readingsByArm;
  private final Posterior posterior;
  private final FamilyWorkspace[] measurements;
  private final double[][] signals;
  private final double[][] means;
  private final boolean memoryless;
  private final int firstInput;
  private final int arms;
  private double[] filledFor = new double[0];

  DesignMatrix(GlmStructure model) {
    this.model = model;
    arms = model.arms().size();
    posterior = new Posterior(model.size);
    columns = new Column[model.signals()];
    Arrays.setAll(columns, i -> new Column(model.size));
    // The entries of the leading blocks that read nothing are written once.
    int constantBlocks =
        (int) Arrays.stream(model.blocks).takeWhile(DesignMatrix::isConstant).count();
    Arrays.stream(model.blocks, 0, constantBlocks)
        .flatMap(block -> block.readings().stream())
        .forEach(reading -> write(reading, new double[0], new double[0]));
    constantEntries = Arrays.stream(columns).mapToInt(Column::count).toArray();
    readingsByArm =
        IntStream.range(Block.ALL_ARMS, arms)
            .mapToObj(arm -> readings(model, constantBlocks, arm))
            .toArray(Block.Reading[][]::new);
    ResponseLayout[] layouts = model.layouts;
    measurements = new FamilyWorkspace[layouts.length];
    signals = new double[layouts.length][];
    means = new double[layouts.length][];
    for (int i = 0; i < layouts.length; i++) {
      measurements[i] = layouts[i].family.newWorkspace(model.update);
      signals[i] = new double[layouts[i].signals];
      means[i] = new double[layouts[i].family.responses()];
    }
    memoryless =
        Arrays.stream(model.blocks).allMatch(b -> b.component().initialMemory().length == 0);
    firstInput = layouts[layouts.length - 1].next().value();
  }

  /** Builds the columns for these values, which end with the arm's index if there are arms. */
  public void fill(double[] state, double[] values) {
    if (memoryless && isFilledFor(values)) {
      return;
    }
    for (int i = 0; i < columns.length; i++) {
      columns[i].keep(constantEntries[i]);
    }
    for (Block.Reading reading : readingsByArm[arm(values) + 1]) {
      write(reading, state, values);
    }
    for (ResponseLayout layout : model.layouts) {
      if (layout.exposure >= 0 && values[layout.exposure] > 0) {
        columns[layout.firstSignal].addOffset(Math.log(values[layout.exposure]), 0);
      }
      if (layout.offset >= 0 && !Double.isNaN(values[layout.offset])) {
        columns[layout.firstSignal].addOffset(values[layout.offset], 0);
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
      ResponseLayout layout = model.layouts[i];
      System.arraycopy(signal, layout.firstSignal, signals[i], 0, layout.signals);
      measurements[i].expectation(signals[i], means[i]);
      System.arraycopy(means[i], 0, mean, layout.firstEntry, means[i].length);
    }
  }

  /** The arm that these values name, or {@link Block#ALL_ARMS} if they name none. */
  int arm(double[] values) {
    int at = model.armValue();
    boolean named = at >= 0 && at < values.length && values[at] >= 0 && values[at] < arms;
    return named ? (int) values[at] : Block.ALL_ARMS;
  }

  private void write(Block.Reading reading, double[] state, double[] values) {
    reading.component().design(reading.place(), state, values, columns[reading.column()]);
  }

  private static boolean isConstant(Block block) {
    return block.arm() == Block.ALL_ARMS
        && !(block.component() instanceof HolidayEffects)
        && block.component().inputs().isEmpty()
        && block.component().initialMemory().length == 0;
  }

  // An update usually follows a prediction with the same values. Notes these for the next call.
  private boolean isFilledFor(double[] values) {
    boolean same = filledFor.length == values.length;
    if (!same) {
      filledFor = new double[values.length];
    }
    for (int i = firstInput; i < values.length; i++) {
      same &= filledFor[i] == values[i];
      filledFor[i] = values[i];
    }
    return same;
  }

  private static Block.Reading[] readings(GlmStructure model, int from, int arm) {
    return Arrays.stream(model.blocks, from, model.blocks.length)
        .filter(block -> block.serves(arm))
        .flatMap(block -> block.readings().stream())
        .toArray(Block.Reading[]::new);
  }
}
