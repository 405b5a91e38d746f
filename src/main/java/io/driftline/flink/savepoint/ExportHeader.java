package io.driftline.flink.savepoint;

import static org.apache.flink.util.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.flink.state.KeyStateSerializer;
import io.driftline.flink.state.StoredClock;
import io.driftline.learner.Layout;
import java.io.Serializable;

/** The first line of an export: its version, and what the numbers of the other lines mean. */
record ExportHeader(int maxParallelism, StoredClock clock, Layout layout) implements Serializable {
  private static final String FORMAT = "driftline-state";

  /** A field that may be left out can be added without raising this. */
  private static final int VERSION = 1;

  static ExportHeader parse(String text) {
    String advice = "this is not the header that state export writes; keep that as the first line";
    checkArgument(ExportNode.withoutMark(text).startsWith("{"), advice);
    ExportNode header = ExportNode.parse(text);
    checkArgument(header.get("format").node().asText().equals(FORMAT), advice);
    int version = header.get("version").node().asInt();
    checkArgument(
        version >= 1 && version <= VERSION,
        "the export has version %s, and this release reads up to %s",
        version,
        VERSION);
    header.allow(
        "format", "version", "max_parallelism", "step", "mode", "zone", "origin", "days", "layout");
    ExportNode layout = header.get("layout").allow("meaning", "coefficients", "slots");
    return new ExportHeader(
        header.get("max_parallelism").integer(),
        new StoredClock(
            header.get("step").text(),
            header.get("mode").optional(ExportNode::text),
            header.get("zone").optional(ExportNode::text),
            header.get("origin").optional(ExportNode::text),
            header.get("days").optional(ExportNode::text)),
        new Layout(
            layout.get("meaning").text(),
            layout.get("coefficients").list(ExportNode::text),
            layout.get("slots").list(ExportHeader::slot)));
  }

  String text() {
    ObjectNode header =
        ExportNode.object()
            .put("format", FORMAT)
            .put("version", VERSION)
            .put("max_parallelism", maxParallelism)
            .put("step", clock.step());
    if (clock.zone() != null) {
      header.put("mode", clock.mode()).put("zone", clock.zone());
    }
    if (clock.origin() != null) {
      header.put("origin", clock.origin());
    }
    if (clock.days() != null) {
      header.put("days", clock.days());
    }
    ObjectNode described = header.putObject("layout").put("meaning", layout.meaning());
    layout.coefficients().forEach(described.putArray("coefficients")::add);
    ArrayNode slots = described.putArray("slots");
    for (Layout.Slot slot : layout.slots()) {
      slots.addObject().put("name", slot.name()).put("size", slot.size());
    }
    return header.toString();
  }

  KeyStateSerializer serializer() {
    return KeyStateSerializer.of(layout, clock);
  }

  private static Layout.Slot slot(ExportNode slot) {
    slot.allow("name", "size");
    return new Layout.Slot(slot.get("name").text(), slot.get("size").integer());
  }
}
