package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.io.EventCodec;
import io.driftline.io.RecordEncoder;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Holds events until the watermark passes them, and lets them go in time order.
 *
 * <p>The events of one key and time are packed in order of arrival. Chunk 0 is the one being
 * filled; it starts with the number of full chunks before it, which are numbered from 1. Each event
 * is the codec's version, a hash of the fields that its values follow, and the event.
 */
final class HoldFunction extends KeyedProcessFunction<String, Event, Event> {
  private static final long serialVersionUID = 1;
  private static final int CHUNK_BYTES = 8192;

  private final Job job;
  private final int fields;
  private transient MapState<Tuple2<Long, Integer>, byte[]> held;
  private transient ValueState<Integer> count;
  private transient DataOutputSerializer buffer;
  private transient RecordEncoder encoder;

  HoldFunction(Job job) {
    this.job = job;
    fields =
        job.model().fields().stream()
            .map(field -> field.name() + field.levels())
            .toList()
            .hashCode();
  }

  @Override
  public void open(OpenContext context) {
    held = getRuntimeContext().getMapState(StateDescriptors.held());
    count = getRuntimeContext().getState(StateDescriptors.heldCount());
    buffer = new DataOutputSerializer(CHUNK_BYTES);
    encoder = new RecordEncoder(job);
  }

  @Override
  public void processElement(Event event, Context context, Collector<Event> out) throws Exception {
    if (event.time() <= context.timerService().currentWatermark()) {
      out.collect(event);
      return;
    }
    int waiting = Objects.requireNonNullElse(count.value(), 0);
    if (waiting >= job.input().ordering().maxHeld()) {
      String reason =
          "its key already has "
              + waiting
              + " events waiting for the watermark; raise input.max-held or lower input.lateness";
      context.output(
          Tags.REJECTED,
          new Rejection(Rejection.Cause.LIMIT, reason, event.origin(), encoder.describe(event)));
      return;
    }
    count.update(waiting + 1);
    byte[] open = held.get(Tuple2.of(event.time(), 0));
    buffer.clear();
    if (open == null) {
      context.timerService().registerEventTimeTimer(event.time());
      buffer.writeInt(0);
    } else if (open.length > CHUNK_BYTES) {
      held.put(Tuple2.of(event.time(), fullChunks(open) + 1), open);
      buffer.writeInt(fullChunks(open) + 1);
    } else {
      buffer.write(open);
    }
    buffer.writeByte(EventCodec.VERSION);
    buffer.writeInt(fields);
    EventCodec.write(event, buffer);
    held.put(Tuple2.of(event.time(), 0), buffer.getCopyOfBuffer());
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Event> out) throws Exception {
    byte[] open = take(time, 0);
    int waiting = count.value();
    for (int chunk = 1; chunk <= fullChunks(open); chunk++) {
      waiting -= release(take(time, chunk), context, out);
    }
    waiting -= release(open, context, out);
    count.update(waiting > 0 ? waiting : null);
  }

  private byte[] take(long time, int chunk) throws Exception {
    Tuple2<Long, Integer> place = Tuple2.of(time, chunk);
    byte[] bytes = held.get(place);
    held.remove(place);
    return bytes;
  }

  private int release(byte[] chunk, Context context, Collector<Event> out) throws IOException {
    DataInputDeserializer in =
        new DataInputDeserializer(chunk, Integer.BYTES, chunk.length - Integer.BYTES);
    int released = 0;
    for (; in.available() > 0; released++) {
      if (in.readByte() != EventCodec.VERSION) {
        throw new IOException("held events come from a later release of Driftline");
      }
      boolean sameFields = in.readInt() == fields;
      Event event = (Event) EventCodec.read(in);
      if (sameFields) {
        out.collect(event);
      } else {
        context.output(
            Tags.REJECTED,
            new Rejection(
                Rejection.Cause.MISSING_FIELD,
                "it was read before the model's fields changed",
                event.origin(),
                "key " + event.key() + ", values " + Arrays.toString(event.values())));
      }
    }
    return released;
  }

  private static int fullChunks(byte[] open) {
    return ByteBuffer.wrap(open).getInt();
  }
}
