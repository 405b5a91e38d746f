package io.driftline.shape;

import java.io.Serializable;
import java.util.List;

/**
 * The summed series that a job adds to its keys.
 *
 * @param kept for each kind of total, the key fields or labels that tell its series apart
 * @param shaping how the members' events of one step become the total's
 */
public record Totals(List<List<String>> kept, Shaping shaping) implements Serializable {
  /** What a key field that was summed over reads. */
  public static final String ALL = "*";

  public Totals {
    kept = kept.stream().map(List::copyOf).toList();
  }
}
