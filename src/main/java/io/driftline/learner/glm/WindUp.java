package io.driftline.learner.glm;

import io.driftline.family.Update;
import io.driftline.filter.Posterior;
import io.driftline.filter.Signal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bounds the variance where drift adds more than the data take away. It acts only at a measurement,
 * so advancing stays linear and composes.
 */
final class WindUp {
  // How many times its prior a variance may reach. On a log scale a large one overflows the mean.
  private static final double IDENTITY_CEILING = 100;
  private static final double LINK_CEILING = 10;

  // The variance of a signal that a run at the edge of the support may keep.
  private static final double DISCOUNTED_EDGE_VARIANCE = 2;
  private static final double NOISY_EDGE_VARIANCE = 9;
  private static final double NOISY_EDGE_SHRINK = 0.8;
  private static final double FARTHEST_SIGNAL = 16;

  private final GlmStructure model;
  private final Posterior posterior;
  private final Block[] discounted;
  private final double[] initialCeilings;
  private final int[] watched;
  private final boolean unitsVary;
  private final boolean noisy;
  private final boolean runsAway;

  WindUp(GlmStructure model, Posterior posterior, double[] prior) {
    this.model = model;
    this.posterior = posterior;
    discounted = Arrays.stream(model.blocks).filter(Block::isDiscounted).toArray(Block[]::new);
    watched =
        Arrays.stream(discounted)
            .flatMapToInt(b -> IntStream.range(b.at(), b.at() + b.size()))
            .toArray();
    initialCeilings = new double[model.size];
    for (Block block : discounted) {
      for (int i = 0; i < block.size(); i++) {
        initialCeilings[block.at() + i] = ceiling(block, i, prior);
      }
    }
    unitsVary = Arrays.stream(model.layouts).anyMatch(layout -> layout.memorySize > 0);
    noisy = Arrays.stream(model.blocks).anyMatch(block -> !block.noise().isZero());
    runsAway =
        model.update == Update.CONJUGATE
            || Arrays.stream(model.blocks).anyMatch(block -> block.isTrend() && block.size() > 1);
  }

  /** Brings down each discounted variance that has passed its ceiling. */
  void restrain(double[] state) {
    boolean due = unitsVary;
    for (int coefficient : watched) {
      due |= posterior.variance(state, coefficient) > initialCeilings[coefficient];
    }
    if (due) {
      restrain(state, discounted);
    }
  }

  void restrain(double[] state, Block[] blocks) {
    for (Block block : blocks) {
      int size = block.size();
      for (int i = 0; i < size; i++) {
        double ceiling = ceiling(block, i, state);
        if (posterior.variance(state, block.at() + i) > ceiling) {
          posterior.restrain(state, block.at() + i, ceiling / 2);
        }
      }
    }
  }

  /**
   * Amends the update of a signal whose response was, as expected, at the edge of its support. Such
   * responses say less and less, while the drift goes on.
   */
  void holdAtEdge(ResponseFilter filter, double[] state, int arm) {
    SignalScale scale = filter.layout.scales[0];
    Signal signal = filter.signal;
    if (scale == SignalScale.IDENTITY || signal.size > 1 || filter.observation.y.length > 1) {
      return;
    }
    double y = filter.observation.y[0];
    double mean = signal.mean[0];
    boolean bottom = y == 0 && mean < 0 && scale != SignalScale.OTHER;
    boolean top = y == filter.observation.trials && mean > 0 && scale == SignalScale.PROBABILITY;
    if (!bottom && !top) {
      return;
    }
    if (signal.updatedCovariance[0] > DISCOUNTED_EDGE_VARIANCE) {
      double limit = edgeVariance(signal.covariance[0], scale, state[model.slots()], arm);
      signal.updatedCovariance[0] = Math.min(signal.updatedCovariance[0], limit);
      // The conjugate update's approximation would creep away from the edge.
      double updated = signal.updatedMean[0];
      signal.updatedMean[0] = bottom ? Math.min(updated, mean) : Math.max(updated, mean);
    }
    boolean drifts = noisy || discounted.length > 0;
    if (runsAway && drifts && Math.abs(signal.updatedMean[0]) > FARTHEST_SIGNAL) {
      signal.updatedMean[0] = Math.copySign(FARTHEST_SIGNAL, mean);
    }
  }

  private double edgeVariance(double variance, SignalScale scale, double elapsed, int arm) {
    // An update multiplies the covariance's determinant by Q*/Q, and the discounts by this.
    double growth = 1;
    for (Block block : discounted) {
      for (int i = 0; block.serves(arm) && i < block.size(); i++) {
        growth *= 1 + elapsed * block.growthRate(i);
      }
    }
    double limit = Math.max(DISCOUNTED_EDGE_VARIANCE, variance / (growth * growth));
    if (noisy && elapsed > 0 && scale == SignalScale.LOG) {
      return Math.min(limit, Math.max(NOISY_EDGE_VARIANCE, NOISY_EDGE_SHRINK * variance));
    }
    return limit;
  }

  private double ceiling(Block block, int i, double[] state) {
    int slots = model.slots();
    double usual = Math.max(block.priorVariance(i, state, slots), block.unit(state, slots));
    return usual * (block.scale() == SignalScale.IDENTITY ? IDENTITY_CEILING : LINK_CEILING);
  }
}
