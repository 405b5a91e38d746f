package io.driftline.monitor.alert;

import java.io.Serializable;

/**
 * A policy for some keys, for some time.
 *
 * @param from the first event time at which it applies
 * @param until the first at which it no longer does
 */
public record AlertRule(KeyPattern keys, long from, long until, AlertPolicy policy)
    implements Serializable {
  /** A rule for every key at any time. */
  public static AlertRule always(AlertPolicy policy) {
    return new AlertRule(KeyPattern.ANY, Long.MIN_VALUE, Long.MAX_VALUE, policy);
  }
}
