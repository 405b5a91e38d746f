package io.driftline.io.deliver;

import io.driftline.monitor.Incident;

/**
 * An incident's record on its way to a receiver. Both times are the wall clock's.
 *
 * @param pagedAt when the incident's first record was queued
 * @param queuedAt when this one was
 */
record Notice(Incident incident, long pagedAt, long queuedAt) {
  String id() {
    return incident.id();
  }

  boolean resolves() {
    return incident.status() == Incident.Status.RESOLVED;
  }

  /** A resolve under this record's key, for an incident that goes on under another. */
  Notice endedAt(long now) {
    Incident ended =
        new Incident(
            incident.key(),
            incident.time(),
            incident.id(),
            Incident.Status.RESOLVED,
            incident.start(),
            incident.time(),
            incident.count(),
            incident.examples(),
            incident.kind(),
            incident.direction(),
            Double.NaN,
            Double.NaN,
            "The incident goes on under another key.");
    return new Notice(ended, now, now);
  }
}
