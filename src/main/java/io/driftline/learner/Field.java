package io.driftline.learner;

import io.driftline.Internal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A field that a model reads from each event, as one number.
 *
 * @param levels the values of a category, which is read as its index here; empty for other kinds
 * @param response whether the field is predicted; an empty response is read as NaN
 */
public record Field(String name, Kind kind, List<String> levels, boolean response)
    implements Serializable {
  /** How a field's text becomes a number. */
  public enum Kind {
    NUMBER,
    /** A number, or one of true, false, yes and no. */
    BINARY,
    CATEGORY
  }

  public Field {
    levels = List.copyOf(levels);
  }

  public static Field response(String name) {
    return new Field(name, Kind.NUMBER, List.of(), true);
  }

  public static Field number(String name) {
    return new Field(name, Kind.NUMBER, List.of(), false);
  }

  public static Field category(String name, List<String> levels) {
    return new Field(name, Kind.CATEGORY, levels, false);
  }

  /** Why a number cannot be this field's value, or null if it can. */
  @Internal
  public @Nullable String validate(double value) {
    if (!Double.isFinite(value)) {
      return "'" + name + "' must be a finite number, but is " + value;
    }
    boolean level = value >= 0 && value < levels.size() && value == Math.rint(value);
    return levels.isEmpty() || level ? null : "'" + name + "' must be one of " + levels;
  }
}
