package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.flink.state.LaneCodec;
import io.driftline.flink.state.PoolStates;
import io.driftline.learner.Event;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * The pool's third operator, keyed by the lane. Events and their groups' briefings meet here. Both
 * are sent before the watermark at which they are due, so its timer finds them all.
 */
@SuppressWarnings("NullAway.Init") // Flink opens an operator first.
public final class LaneOperator extends PoolOperator<Tuple3<String, Long, byte[]>, Event> {
  private static final long serialVersionUID = 1;
  private static final long MOST_UNWRITTEN_BYTES = 32L << 20;
  private static final int BYTES_AROUND_PARCEL = 64;

  private transient MapState<Long, byte[]> stored;
  private transient Map<Parcels.Slot, List<byte[]>> unwritten;
  private transient long unwrittenBytes;

  public LaneOperator(Job job) {
    super(job);
  }

  @Override
  public void open() throws Exception {
    super.open();
    stored = getRuntimeContext().getMapState(PoolStates.lane());
    unwritten = new HashMap<>();
  }

  @Override
  public void processElement(StreamRecord<Tuple3<String, Long, byte[]>> record) throws Exception {
    Tuple3<String, Long, byte[]> parcel = record.getValue();
    List<byte[]> parcels =
        unwritten.computeIfAbsent(
            new Parcels.Slot(parcel.f0, parcel.f1), absent -> new ArrayList<>());
    if (parcels.isEmpty()) {
      wakeAt(parcel.f0, parcel.f1);
    }
    parcels.add(parcel.f2);
    unwrittenBytes += parcel.f2.length + BYTES_AROUND_PARCEL;
    if (unwrittenBytes > MOST_UNWRITTEN_BYTES) {
      writeBack();
    }
  }

  @Override
  void onTime(String lane, long time) throws Exception {
    List<byte[]> parcels =
        Objects.requireNonNullElseGet(
            unwritten.remove(new Parcels.Slot(lane, time)), ArrayList::new);
    unwrittenBytes -= length(parcels) + (long) BYTES_AROUND_PARCEL * parcels.size();
    if (prependWritten(time, parcels)) {
      stored.remove(time);
    }
    LaneCodec.Contents due = LaneCodec.read(parcels);
    for (LaneCodec.WaitingEvent waiting : due.events()) {
      double[] briefing = due.briefings().get(waiting.occasion());
      output.collect(new StreamRecord<>(model.briefed(waiting.event(), briefing)));
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    writeBack();
    super.snapshotState(context);
  }

  private void writeBack() throws Exception {
    for (Map.Entry<Parcels.Slot, List<byte[]>> entry : unwritten.entrySet()) {
      long due = entry.getKey().due();
      setCurrentKey(entry.getKey().lane());
      List<byte[]> parcels = entry.getValue();
      prependWritten(due, parcels);
      ByteBuffer joined = ByteBuffer.allocate(length(parcels));
      parcels.forEach(joined::put);
      stored.put(due, joined.array());
    }
    unwritten.clear();
    unwrittenBytes = 0;
  }

  /** Puts what the current lane has in state for a time first, and says whether it has any. */
  private boolean prependWritten(long due, List<byte[]> parcels) throws Exception {
    byte[] written = stored.get(due);
    if (written != null) {
      parcels.add(0, written);
    }
    return written != null;
  }

  private static int length(List<byte[]> parcels) {
    int length = 0;
    for (byte[] parcel : parcels) {
      length += parcel.length;
    }
    return length;
  }
}
