package io.driftline.flink.savepoint;

import io.driftline.flink.KeyStateSerializer;
import io.driftline.learner.Layout;
import java.io.Serializable;

/** The first line of an export: its version, and what the numbers of the other lines mean. */
record Header(String format, int version, int maxParallelism, String step, Layout layout)
    implements Serializable {
  static final String FORMAT = "driftline-state";
  static final int VERSION = 1;

  static Header of(int maxParallelism, KeyStateSerializer serializer) {
    return new Header(FORMAT, VERSION, maxParallelism, serializer.step(), serializer.layout());
  }

  KeyStateSerializer serializer() {
    return KeyStateSerializer.of(layout, step);
  }
}
