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
}
