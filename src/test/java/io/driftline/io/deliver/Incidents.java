package io.driftline.io.deliver;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.config.Receiver;
import io.driftline.flink.operator.Harness;
import io.driftline.learner.Event;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Incident.Status;
import java.time.Instant;
import java.util.List;

/** Incidents and jobs for the tests of delivery. */
public final class Incidents {
  static final long NOW = Instant.parse("2025-03-01T12:00:00Z").toEpochMilli();
  static final long MINUTE = 60_000;

  private Incidents() {}

  /** A record of an incident whose key is its id. */
  public static Incident of(String id, Status status, long time) {
    return of(id, id, status, time);
  }

  static Incident of(String key, String id, Status status, long time) {
    return new Incident(
        key,
        time,
        id,
        status,
        time,
        status == Status.RESOLVED ? time : Event.NO_TIME,
        1,
        new String[] {key},
        Alert.Kind.SHIFT,
        Alert.Direction.UP,
        10,
        Double.NaN,
        "It rose.");
  }

  public static Job job(String sections) {
    return JobFile.parse(Harness.LEVEL + sections);
  }

  static Receiver receiver(Job job) {
    return job.output().receivers().get(0);
  }

  static List<String> names(List<Notice> notices) {
    return notices.stream().map(notice -> notice.id() + " " + notice.incident().status()).toList();
  }
}
