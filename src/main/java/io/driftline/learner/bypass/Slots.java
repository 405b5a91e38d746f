package io.driftline.learner.bypass;

import io.driftline.learner.Layout;
import java.util.ArrayList;
import java.util.List;

/** Hands out the places in a key's state, and remembers them for its layout. */
final class Slots {
  final List<Layout.Slot> taken = new ArrayList<>();
  private int length;

  /** Returns where a new run of numbers starts. */
  int take(String name, int size) {
    taken.add(new Layout.Slot(name, size));
    length += size;
    return length - size;
  }

  int length() {
    return length;
  }
}
