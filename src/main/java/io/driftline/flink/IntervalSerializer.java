package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.monitor.Interval;
import io.driftline.stored.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.types.StringValue;

/** Intervals in flight. Those of 0.1.0 name no arm. */
@Internal
public final class IntervalSerializer extends InFlightSerializer<Interval> {
  private static final long serialVersionUID = 1;

  public IntervalSerializer() {
    super("an interval in flight");
  }

  @Override
  void write(Interval interval, DataOutput out) throws IOException {
    StringValue.writeString(interval.key(), out);
    out.writeLong(interval.time());
    out.writeUTF(interval.kind().name());
    writeNumbers(interval.y(), out);
    writeNumbers(interval.mean(), out);
    writeNumbers(interval.lower(), out);
    writeNumbers(interval.upper(), out);
    out.writeDouble(interval.logDensity());
    writeNumbers(interval.signalMean(), out);
    writeNumbers(interval.signalVariance(), out);
    out.writeBoolean(interval.late());
    StringValue.writeString(interval.arm(), out);
  }

  @Override
  Interval read(DataInput in) throws IOException {
    return new Interval(
        Stored.text(in),
        in.readLong(),
        Interval.Kind.valueOf(in.readUTF()),
        numbers(in),
        numbers(in),
        numbers(in),
        numbers(in),
        in.readDouble(),
        numbers(in),
        numbers(in),
        in.readBoolean(),
        Stored.text(in));
  }

  @Override
  Interval readPojo(DataInput in) throws IOException {
    String key = Stored.text(field(in));
    Interval.Kind kind = Interval.Kind.values()[field(in).readInt()];
    boolean late = field(in).readBoolean();
    double logDensity = field(in).readDouble();
    double[] lower = numbers(field(in));
    double[] mean = numbers(field(in));
    double[] signalMean = numbers(field(in));
    double[] signalVariance = numbers(field(in));
    long time = field(in).readLong();
    double[] upper = numbers(field(in));
    double[] y = numbers(field(in));
    return new Interval(
        key, time, kind, y, mean, lower, upper, logDensity, signalMean, signalVariance, late);
  }

  private static void writeNumbers(double[] numbers, DataOutput out) throws IOException {
    out.writeInt(numbers.length);
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }

  private static double[] numbers(DataInput in) throws IOException {
    return Stored.doubles(in, in.readInt());
  }

  @Override
  public TypeSerializerSnapshot<Interval> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Flink asks for one, although no state holds intervals. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Interval> {
    public Snapshot() {
      super(IntervalSerializer::new);
    }
  }
}
