package io.driftline.io.value;

import io.driftline.config.InputFormat.Decimal;
import io.driftline.config.InputFormat.Times;

/**
 * What a value cannot say of itself, but its column may. Asked only when a value has two readings.
 * AUTO means that nothing decides it.
 */
public interface Conventions {
  /** For a stream, which has no column to look through. */
  Conventions NONE = new Conventions() {};

  /** The decimal mark of a column that holds a number such as 1.234 or 1,234. */
  default Decimal decimal(int slot, char separator) {
    return separator == '.' ? Decimal.POINT : Decimal.AUTO;
  }

  /**
   * Whether dates such as 01/02/2024 have the day or the month first; PATTERN if even the place of
   * the year is in doubt.
   */
  default Times dateOrder() {
    return Times.AUTO;
  }

  /** Whether a column holds words such as yes and no, rather than numbers. */
  default boolean isYesNo(int slot) {
    return false;
  }

  /** Whether a column holds neither numbers nor such words. */
  default boolean isText(int slot) {
    return false;
  }

  /** Records an assumption that the user should hear of. */
  default void note(String assumption) {}

  /** What times that are plain numbers count; AUTO leaves it to the size of each. */
  default Times numberUnit(String text) {
    return Times.AUTO;
  }
}
