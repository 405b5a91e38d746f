package io.driftline.learner;

import io.driftline.Internal;
import java.util.ArrayList;
import java.util.List;

/**
 * Hands out the places in a key's state, and remembers them for its layout. The order of the calls
 * and the names are thus a stored format.
 */
@Internal
public final class SlotAllocator {
  private final List<Layout.Slot> slots = new ArrayList<>();
  private int size;

  /** Returns the index of the first of {@code count} new numbers. */
  public int take(String name, int count) {
    slots.add(new Layout.Slot(name, count));
    size += count;
    return size - count;
  }

  public int take(String name, int count, Precision precision) {
    return take(precision.tag + name, count);
  }

  public int size() {
    return size;
  }

  public List<Layout.Slot> list() {
    return slots;
  }
}
