package io.driftline.io.deliver;

import io.driftline.learner.Event;
import io.driftline.monitor.Incident;
import io.driftline.monitor.incident.IncidentCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Decides which records enter an {@link Outbox}. An incident pages if it is recent and there is
 * room, and from then on its resolve always follows. One from the past is held back, and pages only
 * if it is still open when the job has caught up.
 */
final class Triage {
  /** A backfill that has nearly reached the present gets this long to resolve what it can. */
  static final long SETTLE_MILLIS = 5000;

  /** How long a job may have gone on paging after its last checkpoint. */
  private static final long UNRECORDED_MILLIS = 600_000;

  private static final long NEVER = Long.MAX_VALUE;

  private record Held(Incident first, Incident last, long since) {}

  private final Recency recency;
  private final int capacity;
  private final Outbox outbox;
  private final Tally tally;

  /** The ids of open incidents that have paged, and when they did. */
  private final Map<String, Long> paged = new LinkedHashMap<>();

  private final Map<String, Held> held = new LinkedHashMap<>();
  private long watermark = Event.NO_TIME;
  private long caughtUpAt = NEVER;

  /** The time of the restored checkpoint, if the job went on after it. */
  private long checkpointedAt = NEVER;

  Triage(Recency recency, int capacity, Outbox outbox, Tally tally) {
    this.recency = recency;
    this.capacity = capacity;
    this.outbox = outbox;
    this.tally = tally;
  }

  void offer(Incident incident, long now) {
    if (incident.status() == Incident.Status.RESOLVED) {
      resolve(incident, now);
    } else if (paged.containsKey(incident.id())) {
      page(incident, now);
    } else if (recency.isRecent(incident.time(), now)) {
      Held earlier = held.remove(incident.id());
      if (earlier != null) {
        release(earlier, now);
      }
      page(incident, now);
    } else {
      hold(incident, now);
    }
  }

  void advance(long eventTime) {
    watermark = Math.max(watermark, eventTime);
  }

  /**
   * Pages what is still open, if the job has caught up.
   *
   * @param ended whether the input is over, so that no more can be resolved
   */
  void review(long now, boolean ended) {
    if (watermark == Event.NO_TIME || !recency.isRecent(watermark, now)) {
      caughtUpAt = NEVER;
      return;
    }
    caughtUpAt = Math.min(caughtUpAt, now);
    for (Iterator<Held> oldest = held.values().iterator(); oldest.hasNext(); ) {
      Held incident = oldest.next();
      if (!ended && now - Math.max(caughtUpAt, incident.since()) < SETTLE_MILLIS) {
        return;
      }
      oldest.remove();
      if (!recency.isAbandoned(incident.last().time(), now)) {
        release(incident, now);
      }
    }
  }

  private void resolve(Incident incident, long now) {
    Long pagedAt = paged.remove(incident.id());
    boolean wasHeld = held.remove(incident.id()) != null;
    if (pagedAt != null) {
      outbox.add(new Notice(incident, pagedAt, now));
    } else if (wasHeld && mayHavePaged(incident) && outbox.pending() < capacity) {
      outbox.add(new Notice(incident, now, now));
    }
  }

  /** After a crash and a long stop, what paged since the checkpoint is replayed as the past. */
  private boolean mayHavePaged(Incident resolved) {
    return checkpointedAt != NEVER
        && recency.isRecent(resolved.time(), checkpointedAt)
        && resolved.start() <= checkpointedAt + UNRECORDED_MILLIS;
  }

  private void page(Incident incident, long now) {
    if (outbox.pending() >= capacity
        || (paged.size() >= capacity && !paged.containsKey(incident.id()))) {
      drop(now);
    } else {
      outbox.add(new Notice(incident, paged.computeIfAbsent(incident.id(), id -> now), now));
    }
  }

  private void hold(Incident incident, long now) {
    Held earlier = held.get(incident.id());
    if (earlier != null) {
      held.put(incident.id(), new Held(earlier.first(), incident, earlier.since()));
    } else if (held.size() >= capacity) {
      drop(now);
    } else {
      held.put(incident.id(), new Held(incident, incident, now));
      tally.trouble(
          DeliveryCount.TOO_OLD,
          "incidents older than max-age page only if they are still open when the input reaches the present.",
          now);
    }
  }

  private void release(Held incident, long now) {
    page(incident.first(), now);
    if (incident.last().status() != incident.first().status()) {
      page(incident.last(), now);
    }
  }

  private void drop(long now) {
    tally.trouble(
        DeliveryCount.DROPPED,
        "max-pending (" + capacity + ") is reached, so new incidents and updates are dropped.",
        now);
  }

  /** {@code stops} says that the job takes no more records after this. */
  void write(DataOutput out, long now, boolean stops) throws IOException {
    out.writeLong(stops ? NEVER : now);
    out.writeLong(watermark);
    out.writeInt(paged.size());
    for (Map.Entry<String, Long> incident : paged.entrySet()) {
      out.writeUTF(incident.getKey());
      out.writeLong(incident.getValue());
    }
    out.writeInt(held.size());
    for (Held incident : held.values()) {
      IncidentCodec.write(incident.first(), out);
      IncidentCodec.write(incident.last(), out);
    }
  }

  void read(DataInput in, long now) throws IOException {
    checkpointedAt = in.readLong();
    watermark = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      paged.put(in.readUTF(), in.readLong());
    }
    for (int left = in.readInt(); left > 0; left--) {
      Incident first = IncidentCodec.read(in);
      held.put(first.id(), new Held(first, IncidentCodec.read(in), now));
    }
  }
}
