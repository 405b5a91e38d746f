package io.driftline.family;

import io.driftline.Internal;
import io.driftline.math.SpecialFunctions;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The values that a response can take. */
public enum Support {
  /** Any number. */
  REAL("a number between -1e100 and 1e100"),
  /** Any number above zero. */
  POSITIVE("a number above zero, up to 1e100"),
  /** 0, 1, 2 and so on. */
  COUNTS("a count (a whole number from 0 to 1e15)");

  private final String description;

  Support(String description) {
    this.description = description;
  }

  @Internal
  public boolean contains(double y) {
    return switch (this) {
      case REAL -> Math.abs(y) <= SpecialFunctions.LARGEST;
      case POSITIVE -> y > 0 && y <= SpecialFunctions.LARGEST;
      case COUNTS -> y >= 0 && y <= SpecialFunctions.LARGEST_COUNT && y == Math.rint(y);
    };
  }

  /** Why one of the entries that are present lies outside, or null if none does. */
  @Internal
  public @Nullable String validate(double[] entries) {
    for (double y : entries) {
      if (!Double.isNaN(y) && !contains(y)) {
        return "expected " + description + ", but found " + show(y);
      }
    }
    return null;
  }

  @Internal
  public static String show(double number) {
    return number == Math.rint(number) && Math.abs(number) <= SpecialFunctions.LARGEST_COUNT
        ? BigDecimal.valueOf((long) number).toString()
        : Double.toString(number);
  }

  /** A scale on which distributions over this support are roughly normal. */
  @Internal
  public double toAxis(double y) {
    return this == REAL ? y : Math.log(this == COUNTS ? y + 1 : y);
  }

  double fromAxis(double position) {
    return this == REAL ? position : Math.exp(position) - (this == COUNTS ? 1 : 0);
  }
}
