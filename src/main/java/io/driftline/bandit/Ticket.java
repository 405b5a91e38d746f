package io.driftline.bandit;

import io.driftline.Internal;

/**
 * What is known of one request id. {@code fields} is a fingerprint of the model's fields when the
 * numbers were stored, since they mean nothing under others.
 */
@Internal
public sealed interface Ticket {
  /** A decision that waits for its reward; {@code values} are the fields for the arm chosen. */
  record Open(long time, String arm, double probability, int fields, double[] values)
      implements Ticket {}

  /** A reward that overtook its decision. */
  record Early(long time, String source, long position, int fields, double[] values)
      implements Ticket {}

  /** A decision that waits no longer, kept to answer duplicates and stragglers. */
  record Closed(String arm, double probability, Ending ending) implements Ticket {}

  /** Why a decision waits no longer. Stored by position, so add only at the end. */
  enum Ending {
    REWARDED,
    TIMED_OUT,
    CROWDED_OUT
  }
}
