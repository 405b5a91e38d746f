package io.driftline.learner.auto;

import io.driftline.learner.Layout;
import java.util.ArrayList;
import java.util.List;

/** Hands out the places in a key's state. Every number starts at zero. */
final class Slots {
  private final List<Layout.Slot> slots = new ArrayList<>();
  private int size;

  /** Returns the index of the first of {@code count} new numbers. */
  int take(String name, int count) {
    slots.add(new Layout.Slot(slots.size() + " " + name, count));
    size += count;
    return size - count;
  }

  int size() {
    return size;
  }

  List<Layout.Slot> list() {
    return slots;
  }
}
