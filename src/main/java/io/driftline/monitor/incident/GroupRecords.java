package io.driftline.monitor.incident;

import io.driftline.learner.Event;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Incident.Status;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The records of a {@link Group}. Their reasons hold no text of the user's. */
public final class GroupRecords {
  /** Readers follow this wording to the incident that it names, so it never changes. */
  private static final String MERGED = "It goes on as part of the incident ";

  private GroupRecords() {}

  /** The id of the incident that a record with this reason merged into; null for any other. */
  public static @Nullable String mergedInto(String reason) {
    return reason.startsWith(MERGED) ? reason.substring(MERGED.length()).replace(".", "") : null;
  }

  /** It opens, or has grown. One key's trouble reads as that key's alert. */
  static Incident news(Group group) {
    Incident first = group.members().first();
    Status status = group.isAnnounced() ? Status.UPDATE : Status.OPEN;
    if (group.count() == 1) {
      long time = group.isAnnounced() ? group.latest() : first.time();
      return renamed(first, group.identity(), status, time);
    }
    String reason = "%s have alerted together. The first: %s";
    return of(group, status, group.latest(), reason.formatted(keys(group), first.reason()));
  }

  /** A record of a lone key's own incident. */
  static Incident passed(Group group, Incident own) {
    return renamed(own, group.identity(), own.status(), Math.max(own.time(), group.start()));
  }

  static Incident recovered(Group group, long time) {
    String reason = group.count() == 1 ? "It is over." : "It is over for all " + keys(group) + ".";
    return of(group, Status.RESOLVED, time, reason);
  }

  static Incident merged(Group part, Group whole) {
    String reason = MERGED + whole.identity().id() + ".";
    Incident known = part.identity();
    return copy(known, known, Status.RESOLVED, whole.latest(), Double.NaN, Double.NaN, reason);
  }

  static Incident leftBehind(Group group, Group stragglers) {
    String reason = "It is nearly over. What has not recovered goes on as the incident %s.";
    return of(
        group, Status.RESOLVED, stragglers.latest(), reason.formatted(stragglers.identity().id()));
  }

  /** It starts now, so that no earlier alert seems to belong to it. */
  static Incident outlasting(Group stragglers, Group group) {
    Incident first = stragglers.members().first();
    String id = group.identity().id();
    return new Incident(
        stragglers.key(),
        stragglers.latest(),
        IncidentIds.ofStragglers(id),
        Status.OPEN,
        stragglers.latest(),
        Event.NO_TIME,
        stragglers.count(),
        stragglers.members().examples(),
        first.kind(),
        first.direction(),
        Double.NaN,
        Double.NaN,
        "%s did not recover with the incident %s.".formatted(keys(stragglers), id));
  }

  private static Incident of(Group group, Status status, long time, String reason) {
    Incident identity = group.identity();
    return new Incident(
        group.key(),
        time,
        identity.id(),
        status,
        identity.start(),
        status == Status.RESOLVED ? time : Event.NO_TIME,
        group.count(),
        group.members().examples(),
        identity.kind(),
        identity.direction(),
        Double.NaN,
        Double.NaN,
        reason);
  }

  private static Incident renamed(Incident own, Incident identity, Status status, long time) {
    return copy(own, identity, status, time, own.expected(), own.observed(), own.reason());
  }

  private static Incident copy(
      Incident keys,
      Incident identity,
      Status status,
      long time,
      double expected,
      double observed,
      String reason) {
    return new Incident(
        keys.key(),
        time,
        identity.id(),
        status,
        identity.start(),
        status == Status.RESOLVED ? time : Event.NO_TIME,
        keys.count(),
        keys.examples(),
        identity.kind(),
        identity.direction(),
        expected,
        observed,
        reason);
  }

  private static String keys(Group group) {
    return String.format(Locale.ROOT, group.count() == 1 ? "%,d key" : "%,d keys", group.count());
  }
}
