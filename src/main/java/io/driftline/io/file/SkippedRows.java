package io.driftline.io.file;

import io.driftline.config.Condition;
import io.driftline.io.BadRecord;
import io.driftline.io.row.Row;
import io.driftline.io.row.Selector;
import io.driftline.learner.Skipped;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Counts the rows of a file that {@code input.where} leaves out, and can say why it did. */
final class SkippedRows {
  /** Rows are counted in batches, which keeps them out of the sort and its reader responsive. */
  private static final int BATCH = 4096;

  private static final int SHOWN_VALUES = 5;

  private final List<Condition> conditions;
  private final Selector selector;
  private final List<Set<String>> seen = new ArrayList<>();
  private final boolean[] met;
  private boolean anySelected;
  private long total;
  private long reported;

  SkippedRows(List<Condition> conditions, Selector selector) {
    this.conditions = conditions;
    this.selector = selector;
    met = new boolean[conditions.size()];
    conditions.forEach(condition -> seen.add(new TreeSet<>()));
  }

  /** Notes a row that goes on. */
  void keep(Row row) {
    anySelected = anySelected || (row.fault() == null && selector.match(row) == Selector.Match.ALL);
  }

  /** Counts a row, and returns a batch if this fills one. */
  @Nullable Skipped skip(Row row) {
    for (int i = 0; !anySelected && i < met.length; i++) {
      String value = selector.value(row, i);
      met[i] |= conditions.get(i).accepts(value);
      if (!value.isEmpty() && seen.get(i).size() < SHOWN_VALUES) {
        seen.get(i).add(BadRecord.quote(value));
      }
    }
    return ++total - reported == BATCH ? rest() : null;
  }

  /** The rows that no batch has counted yet; null if there are none. */
  @Nullable Skipped rest() {
    long rows = total - reported;
    reported = total;
    return rows == 0 ? null : new Skipped(rows);
  }

  /** Why no row so far was selected; null if one was, or if none was left out. */
  @Nullable String whyNone() {
    if (anySelected || total == 0) {
      return null;
    }
    String start =
        String.format(Locale.ROOT, "input.where selects no record, and leaves out %,d: ", total);
    for (int i = 0; i < met.length; i++) {
      String field = BadRecord.quote(conditions.get(i).field());
      if (!met[i]) {
        return start
            + (seen.get(i).isEmpty()
                ? "none has a value in the field " + field
                : "the field " + field + " holds values such as " + String.join(", ", seen.get(i)));
      }
    }
    return start + "each condition is met by some, but none meets them all";
  }
}
