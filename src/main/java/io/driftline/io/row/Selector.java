package io.driftline.io.row;

import io.driftline.config.Condition;
import io.driftline.io.value.CellKind;
import io.driftline.io.value.NumberReader;
import java.util.List;
import java.util.function.ToIntFunction;

/** Applies {@code input.where} to rows. */
public final class Selector {
  /** How a row stands to the conditions. */
  public enum Match {
    ALL,
    /** No field has another value, but some are empty or absent. */
    SILENT,
    OTHER
  }

  private final List<Condition> conditions;
  private final int[] slots;

  Selector(List<Condition> conditions, ToIntFunction<String> slotOf) {
    this.conditions = conditions;
    slots = conditions.stream().map(Condition::field).mapToInt(slotOf).toArray();
  }

  public Match match(Row row) {
    Match match = Match.ALL;
    for (int i = 0; i < slots.length; i++) {
      String value = value(row, i);
      if (!conditions.get(i).accepts(value)) {
        if (!value.isEmpty()) {
          return Match.OTHER;
        }
        match = Match.SILENT;
      }
    }
    return match;
  }

  /** What the row holds in the field of a condition; empty if nothing. */
  public String value(Row row, int condition) {
    String text = row.cell(slots[condition]);
    if (text == null) {
      return "";
    }
    return row.kind(slots[condition]) == CellKind.TEXT ? NumberReader.strip(text) : text;
  }
}
