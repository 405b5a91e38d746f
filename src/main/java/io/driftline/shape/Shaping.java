package io.driftline.shape;

import java.io.Serializable;
import java.util.List;

/**
 * How raw events become one event for each key and step.
 *
 * @param reductions one for each of the model's fields
 * @param responses how many of those, from the first on, are responses
 * @param quantile that of {@link Reduction#PERCENTILE}, from 0 to 1
 * @param zeros whether a step without events is learnt as zero
 */
public record Shaping(List<Reduction> reductions, int responses, double quantile, boolean zeros)
    implements Serializable {
  public Shaping {
    reductions = List.copyOf(reductions);
  }

  /** Whether events are counted, so that the response is only a name. */
  public boolean counts() {
    return reductions.get(0) == Reduction.COUNT;
  }

  /** The same with means for percentiles, whose sketches are too large to keep for every step. */
  public Shaping withoutSketches() {
    List<Reduction> light =
        reductions.stream()
            .map(kind -> kind == Reduction.PERCENTILE ? Reduction.MEAN : kind)
            .toList();
    return new Shaping(light, responses, quantile, zeros);
  }

  public boolean isCounter() {
    return reductions.get(0) == Reduction.INCREASE;
  }
}
