package io.driftline.io.deliver;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.config.Job;
import io.driftline.config.Receiver;
import io.driftline.io.write.TimeWriter;
import io.driftline.monitor.Incident;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;

/**
 * Alertmanager's API v2. It fires an alert until its {@code endsAt} passes on the wall clock, so
 * event times go only into annotations.
 */
final class AlertmanagerProtocol implements Protocol {
  private static final int BATCH_SIZE = 64;

  /** An alert outlasts this many resends that fail to come, and a restart of the job. */
  private static final int RESENDS_IN_A_LEASE = 4;

  private static final long SHORTEST_LEASE_MILLIS = 300_000;

  private final AlertLabels labels;
  private final TimeWriter times;
  private final long resendMillis;

  AlertmanagerProtocol(Job job, Receiver receiver) {
    labels = new AlertLabels(job.input().keyFields(), receiver.labels());
    times = new TimeWriter(job.clock().zone());
    resendMillis = receiver.resendEvery().millis();
  }

  @Override
  public int batchSize() {
    return BATCH_SIZE;
  }

  @Override
  public String lane(Notice notice) {
    return notice.id();
  }

  @Override
  public long resendMillis() {
    return resendMillis;
  }

  @Override
  public byte[] body(List<Notice> notices, long now) {
    long lease = Math.max(SHORTEST_LEASE_MILLIS, RESENDS_IN_A_LEASE * resendMillis);
    ArrayNode alerts = JsonNodeFactory.instance.arrayNode();
    for (Notice notice : notices) {
      ObjectNode alert = alerts.addObject();
      labels.of(notice.incident()).forEach(alert.putObject("labels")::put);
      annotate(notice.incident(), alert.putObject("annotations"));
      long end = notice.resolves() ? notice.queuedAt() : now + lease;
      // An end before the start is refused, and a clock can be set back.
      alert.put("startsAt", Instant.ofEpochMilli(Math.min(notice.pagedAt(), end)).toString());
      alert.put("endsAt", Instant.ofEpochMilli(end).toString());
    }
    return alerts.toString().getBytes(StandardCharsets.UTF_8);
  }

  private void annotate(Incident incident, ObjectNode annotations) {
    annotations.put("summary", incident.reason());
    String start = times.write(incident.start());
    if (start != null) {
      annotations.put("start", start);
    }
    if (Double.isFinite(incident.expected())) {
      annotations.put("expected", Double.toString(incident.expected()));
    }
    if (Double.isFinite(incident.observed())) {
      annotations.put("observed", Double.toString(incident.observed()));
    }
  }
}
