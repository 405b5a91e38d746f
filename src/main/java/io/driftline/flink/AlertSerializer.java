package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.monitor.Alert;
import io.driftline.stored.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.types.StringValue;

/** Alerts in flight. Those of 0.1.0 have no id, interval or reason. */
@Internal
public final class AlertSerializer extends InFlightSerializer<Alert> {
  private static final long serialVersionUID = 1;

  public AlertSerializer() {
    super("an alert in flight");
  }

  @Override
  void write(Alert alert, DataOutput out) throws IOException {
    StringValue.writeString(alert.key(), out);
    out.writeLong(alert.time());
    out.writeUTF(alert.kind().name());
    out.writeUTF(alert.direction().name());
    out.writeDouble(alert.score());
    out.writeDouble(alert.expected());
    out.writeDouble(alert.observed());
    out.writeUTF(alert.id());
    out.writeDouble(alert.lower());
    out.writeDouble(alert.upper());
    StringValue.writeString(alert.reason(), out);
  }

  @Override
  Alert read(DataInput in) throws IOException {
    return new Alert(
        Stored.text(in),
        in.readLong(),
        Alert.Kind.valueOf(in.readUTF()),
        Alert.Direction.valueOf(in.readUTF()),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readUTF(),
        in.readDouble(),
        in.readDouble(),
        Stored.text(in));
  }

  @Override
  Alert readPojo(DataInput in) throws IOException {
    Alert.Direction direction = Alert.Direction.values()[field(in).readInt()];
    double expected = field(in).readDouble();
    String key = Stored.text(field(in));
    Alert.Kind kind = Alert.Kind.values()[field(in).readInt()];
    double observed = field(in).readDouble();
    double score = field(in).readDouble();
    return new Alert(key, field(in).readLong(), kind, direction, score, expected, observed);
  }

  @Override
  public TypeSerializerSnapshot<Alert> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Flink asks for one, although no state holds alerts. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Alert> {
    public Snapshot() {
      super(AlertSerializer::new);
    }
  }
}
