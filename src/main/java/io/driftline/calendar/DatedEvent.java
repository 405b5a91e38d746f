package io.driftline.calendar;

import io.driftline.Internal;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Comparator;

/**
 * One date of a holiday or of a user's own event.
 *
 * @param before how many days before it have effects of their own, or {@link #USUAL}
 * @param after the same for the days after it
 */
@Internal
public record DatedEvent(String name, LocalDate date, int before, int after)
    implements Serializable {
  /** As many days as the other holidays have. */
  public static final int USUAL = -1;

  /** The most days on either side; Advent fits. */
  public static final int WIDEST = 31;

  static final Comparator<DatedEvent> ORDER =
      Comparator.comparing(DatedEvent::name)
          .thenComparing(DatedEvent::date)
          .thenComparingInt(DatedEvent::before)
          .thenComparingInt(DatedEvent::after);

  private static final int LONGEST_NAME = 100;

  public DatedEvent {
    if (name.isBlank()
        || name.length() > LONGEST_NAME
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "an event needs a name of 1 to " + LONGEST_NAME + " characters on one line");
    }
  }

  public DatedEvent(String name, LocalDate date) {
    this(name, date, USUAL, USUAL);
  }

  /** The same with these numbers of days where it states none. */
  DatedEvent orAround(int usualBefore, int usualAfter) {
    return new DatedEvent(
        name, date, before == USUAL ? usualBefore : before, after == USUAL ? usualAfter : after);
  }
}
