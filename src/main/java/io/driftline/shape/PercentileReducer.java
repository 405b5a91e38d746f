package io.driftline.shape;

import com.datadoghq.sketch.ddsketch.DDSketch;
import com.datadoghq.sketch.ddsketch.mapping.IndexMapping;
import com.datadoghq.sketch.ddsketch.mapping.LogarithmicMapping;
import com.datadoghq.sketch.ddsketch.store.SparseStore;
import com.datadoghq.sketch.ddsketch.store.Store;
import io.driftline.learner.Event;
import io.driftline.math.SpecialFunctions;
import java.util.stream.DoubleStream;

/**
 * A percentile from a DDSketch (Masson, Rim and Lee, 2019), whose bins are counts and so merge
 * exactly. Packed as the least and greatest value, the count of zeros, and then the sign, index and
 * count of each bin.
 */
final class PercentileReducer implements Reducer {
  /** The relative error. It decides what a stored index means. */
  private static final IndexMapping BINS = new LogarithmicMapping(0.005);

  private final double quantile;
  private final Store negative = new SparseStore();
  private final Store positive = new SparseStore();
  private double zeros;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;

  PercentileReducer(double quantile) {
    this.quantile = quantile;
  }

  @Override
  public void add(Event event, double value) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    if (Math.abs(value) <= BINS.minIndexableValue()) {
      zeros++;
    } else {
      (value > 0 ? positive : negative).add(BINS.index(Math.abs(value)));
    }
  }

  @Override
  public double[] pack() {
    DoubleStream.Builder packed = DoubleStream.builder().add(least).add(greatest).add(zeros);
    negative.forEach((index, count) -> packed.add(-1).add(index).add(count));
    positive.forEach((index, count) -> packed.add(1).add(index).add(count));
    return packed.build().toArray();
  }

  @Override
  public void merge(double[] packed) {
    least = Math.min(least, packed[0]);
    greatest = Math.max(greatest, packed[1]);
    zeros += packed[2];
    for (int i = 3; i < packed.length; i += 3) {
      (packed[i] > 0 ? positive : negative).add((int) packed[i + 1], packed[i + 2]);
    }
  }

  /** Interpolates between neighbours in rank, as R, NumPy and SQL's PERCENTILE_CONT do. */
  @Override
  public double result() {
    DDSketch sketch = DDSketch.of(BINS, negative, positive, zeros);
    if (sketch.isEmpty()) {
      return Double.NaN;
    }
    double lastRank = sketch.getCount() - 1;
    double rank = quantile * lastRank;
    double below = atRank(sketch, Math.floor(rank), lastRank);
    double above = atRank(sketch, Math.ceil(rank), lastRank);
    return below + (rank - Math.floor(rank)) * (above - below);
  }

  private double atRank(DDSketch sketch, double rank, double lastRank) {
    if (rank == 0 || rank == lastRank) {
      return rank == 0 ? least : greatest;
    }
    // The sketch rounds a rank down. The half keeps a rounding error from costing a whole one.
    double value = sketch.getValueAtQuantile((rank + 0.5) / lastRank);
    return SpecialFunctions.clamp(value, least, greatest);
  }
}
