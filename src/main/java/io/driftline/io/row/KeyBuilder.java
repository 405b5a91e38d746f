package io.driftline.io.row;

import io.driftline.config.Input;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.io.value.CellKind;
import io.driftline.io.write.JsonRecordWriter;
import io.driftline.io.write.KeyParts;
import io.driftline.learner.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the keys of rows. One field's text is the key itself. Anything more is a JSON object by the
 * fields' names, as is a lone label set, which keeps it apart from a text that looks like one.
 */
final class KeyBuilder {
  private static final int INTERNED_LENGTH = 100;

  private final @Nullable String[] recent = new String[1 << 16];
  private final Columns columns;
  private final Cells cells;
  private final List<String> names;

  KeyBuilder(Input input, Columns columns, Cells cells) {
    this.columns = columns;
    this.cells = cells;
    names = input.keyFields();
  }

  String of(Row row) {
    int[] slots = columns.key;
    if (slots.length == 0) {
      return Event.ONLY_KEY;
    }
    return interned(
        slots.length == 1 && !isLabelSet(row, slots[0])
            ? cells.identifier(row, slots[0])
            : shared(row) + '}');
  }

  /** The key of a series in a wide row, from what all of the row's keys share. */
  String of(String shared, String series) {
    if (shared.isEmpty()) {
      return interned(series);
    }
    StringBuilder object = new StringBuilder(shared);
    JsonRecordWriter.quote(names.get(columns.key.length), object.append(','));
    JsonRecordWriter.quote(series, object.append(':'));
    return interned(object.append('}').toString());
  }

  /** The object of the row's key fields, not yet closed; empty if there are none. */
  String shared(Row row) {
    StringBuilder object = new StringBuilder();
    for (int slot : columns.key) {
      JsonRecordWriter.quote(columns.name(slot), object.append(object.isEmpty() ? '{' : ','));
      object.append(':');
      if (isLabelSet(row, slot)) {
        object.append(labels(row, slot));
      } else {
        JsonRecordWriter.quote(cells.identifier(row, slot), object);
      }
    }
    if (object.length() > Limits.KEY_CHARS) {
      throw Limits.tooLong("the key");
    }
    return object.toString();
  }

  private boolean isLabelSet(Row row, int slot) {
    String text = row.cell(slot);
    return columns.nested
        && text != null
        && row.kind(slot) == CellKind.STRUCTURE
        && text.startsWith("{");
  }

  private String labels(Row row, int slot) {
    try {
      return KeyParts.object(LabelSet.read(String.valueOf(row.cell(slot))));
    } catch (BadRecord fault) {
      throw fault.in(columns.name(slot));
    }
  }

  /** Events that share their key's text take less memory, and sort faster. */
  private String interned(String key) {
    if (key.length() > Limits.KEY_CHARS) {
      throw Limits.tooLong("the key");
    }
    if (key.length() > INTERNED_LENGTH) {
      return key;
    }
    int index = key.hashCode() & (recent.length - 1);
    String known = recent[index];
    if (key.equals(known)) {
      return known;
    }
    recent[index] = key;
    return key;
  }
}
