package io.driftline.bandit;

import io.driftline.filter.Column;
import io.driftline.filter.Posterior;
import io.driftline.learner.glm.DesignMatrix;
import java.util.Arrays;

/**
 * The signals of the arms on offer, from the nonzero entries of X alone: their cost does not grow
 * with the number of coefficients. A workspace.
 */
final class OfferedSignals implements ArmSignals {
  private final DesignMatrix design;
  private final int[] used;
  private final int coefficients;
  private final Posterior posterior;
  private final double[] firstArm;
  private final int[] sharers;
  private Column spare;
  private Column[] columns = new Column[0];
  private double[] means = new double[0];
  private double[] variances = new double[0];
  private double[] state = new double[0];
  private int arms;

  /** Keeps only the {@code used} entries of each arm's signal. */
  OfferedSignals(BanditModel model, int[] used) {
    this.used = used;
    design = model.newDesigns().getFirst();
    coefficients = model.layout().coefficients().size();
    posterior = new Posterior(coefficients);
    spare = new Column(coefficients);
    firstArm = new double[coefficients];
    sharers = new int[coefficients];
  }

  /**
   * Takes a posterior, and the values of each arm on offer.
   *
   * @param relative whether only differences between the arms' one signal matter, so that terms
   *     which are alike in all of them can be left out
   */
  void load(double[] newState, double[][] values, boolean relative) {
    state = newState;
    arms = values.length;
    int size = arms * used.length;
    if (columns.length < size) {
      columns = new Column[size];
      means = new double[size];
      variances = new double[size];
      Arrays.setAll(columns, index -> new Column(coefficients));
    }
    Arrays.fill(sharers, 0);
    for (int arm = 0; arm < arms; arm++) {
      design.fill(state, values[arm]);
      for (int e = 0; e < used.length; e++) {
        copyUnshared(design.column(used[e]), columns[arm * used.length + e]);
      }
    }
    if (relative) {
      dropWhatAllShare();
    }
    for (int index = 0; index < size; index++) {
      means[index] = columns[index].signal(state);
      variances[index] = posterior.variance(state, columns[index]);
      // With room for the sums and differences that the policies take.
      if (!Double.isFinite(4 * (variances[index] + Math.abs(means[index])))) {
        throw new IllegalArgumentException("its values are too large to give a finite signal");
      }
    }
  }

  private void dropWhatAllShare() {
    Column first = columns[0];
    for (int i = 0; i < first.count(); i++) {
      firstArm[first.index(i)] = first.value(i);
    }
    for (int arm = 0; arm < arms; arm++) {
      Column column = columns[arm];
      for (int i = 0; i < column.count(); i++) {
        sharers[column.index(i)] += column.value(i) == firstArm[column.index(i)] ? 1 : 0;
      }
    }
    for (int arm = 0; arm < arms; arm++) {
      Column whole = columns[arm];
      copyUnshared(whole, spare);
      columns[arm] = spare;
      spare = whole;
    }
  }

  private void copyUnshared(Column from, Column to) {
    to.clear();
    to.addOffset(from.offset(), 0);
    for (int i = 0; i < from.count(); i++) {
      if (sharers[from.index(i)] < arms) {
        to.add(from.index(i), from.value(i));
      }
    }
  }

  @Override
  public int arms() {
    return arms;
  }

  @Override
  public double mean(int index) {
    return means[index];
  }

  @Override
  public double covariance(int first, int second) {
    return first == second
        ? variances[first]
        : posterior.covariance(state, columns[first], columns[second]);
  }
}
