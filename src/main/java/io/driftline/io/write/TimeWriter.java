package io.driftline.io.write;

import io.driftline.learner.Event;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/** Writes times as ISO 8601. Neighbouring records mostly share a time, so the last is kept. */
public final class TimeWriter {
  private final ZoneId zone;
  private long lastTime = Event.NO_TIME;
  private @Nullable String lastText;

  public TimeWriter(ZoneId zone) {
    this.zone = zone;
  }

  public @Nullable String write(long time) {
    if (time != lastTime) {
      lastTime = time;
      lastText =
          time == Event.NO_TIME
              ? null
              : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                  Instant.ofEpochMilli(time).atZone(zone));
    }
    return lastText;
  }
}
