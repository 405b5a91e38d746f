package io.driftline.flink;

import io.driftline.learner.KeyState;
import io.driftline.learner.Layout;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Version 1 of a key's stored bytes: 16 bits of flags, the clock, those counts and times that the
 * flags say are set, the detector's floats, and the context and posterior as little-endian doubles.
 * Times are variable-length distances from the clock. Holds a buffer, so it serves one thread.
 */
final class KeyStateCodec {
  private static final int OPTIONAL_NUMBERS = 8;
  private static final int STARTED = 1 << 8;
  private static final int ESTIMATE_OWED = 1 << 9;
  private static final int FORECAST_OWED = 1 << 10;
  private static final int MUTED = 1 << 11;
  private static final int PAUSED = 1 << 12;

  private final Layout layout;
  private final int size;
  private ByteBuffer buffer = ByteBuffer.allocate(0);

  KeyStateCodec(Layout layout) {
    this.layout = layout;
    size = layout.size();
  }

  void write(KeyState key, DataOutput out) throws IOException {
    long[] numbers = {
      key.lastSeen - key.clock,
      key.idleSteps,
      key.ticks,
      key.history,
      distance(key.timer, key),
      distance(key.batchDue, key),
      distance(key.lastEstimate, key),
      distance(key.lastForecast, key)
    };
    int flags =
        (key.started ? STARTED : 0)
            | (key.estimateOwed ? ESTIMATE_OWED : 0)
            | (key.forecastOwed ? FORECAST_OWED : 0)
            | (key.muted ? MUTED : 0)
            | (key.paused ? PAUSED : 0);
    for (int i = 0; i < OPTIONAL_NUMBERS; i++) {
      flags |= numbers[i] != absent(i, key.clock) ? 1 << i : 0;
    }
    out.writeShort(flags);
    out.writeLong(key.clock);
    for (int i = 0; i < OPTIONAL_NUMBERS; i++) {
      if ((flags & (1 << i)) != 0) {
        writeVariable(numbers[i], out);
      }
    }
    writeVariable(key.memory.length, out);
    for (float value : key.memory) {
      out.writeFloat(value);
    }
    writeVariable(key.context.length, out);
    int bytes = Double.BYTES * (key.context.length + size);
    buffer(bytes).asDoubleBuffer().put(key.context).put(key.posterior);
    out.write(buffer.array(), 0, bytes);
  }

  KeyState read(DataInput in) throws IOException {
    KeyState key = new KeyState(layout, new double[size]);
    int flags = in.readUnsignedShort();
    key.started = (flags & STARTED) != 0;
    key.estimateOwed = (flags & ESTIMATE_OWED) != 0;
    key.forecastOwed = (flags & FORECAST_OWED) != 0;
    key.muted = (flags & MUTED) != 0;
    key.paused = (flags & PAUSED) != 0;
    key.clock = in.readLong();
    key.lastSeen = key.clock + readOptional(0, flags, key, in);
    key.idleSteps = readOptional(1, flags, key, in);
    key.ticks = (int) readOptional(2, flags, key, in);
    key.history = readOptional(3, flags, key, in);
    key.timer = key.clock + readOptional(4, flags, key, in);
    key.batchDue = key.clock + readOptional(5, flags, key, in);
    key.lastEstimate = key.clock + readOptional(6, flags, key, in);
    key.lastForecast = key.clock + readOptional(7, flags, key, in);
    key.memory = new float[(int) readVariable(in)];
    for (int i = 0; i < key.memory.length; i++) {
      key.memory[i] = in.readFloat();
    }
    key.context = new double[(int) readVariable(in)];
    int bytes = Double.BYTES * (key.context.length + size);
    in.readFully(buffer(bytes).array(), 0, bytes);
    buffer.asDoubleBuffer().get(key.context).get(key.posterior);
    return key;
  }

  // Distances may overflow; adding the clock back undoes that.
  private static long distance(long time, KeyState key) {
    return time - key.clock;
  }

  /** The value that is not written: zero for the first four numbers, and no time for the rest. */
  private static long absent(int number, long clock) {
    return number < 4 ? 0 : KeyState.NONE - clock;
  }

  private static long readOptional(int number, int flags, KeyState key, DataInput in)
      throws IOException {
    return (flags & (1 << number)) != 0 ? readVariable(in) : absent(number, key.clock);
  }

  private ByteBuffer buffer(int bytes) {
    if (buffer.capacity() < bytes) {
      buffer = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
    return buffer;
  }

  private static void writeVariable(long value, DataOutput out) throws IOException {
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      out.writeByte((int) (rest & 0x7F) | 0x80);
    }
    out.writeByte((int) rest);
  }

  private static long readVariable(DataInput in) throws IOException {
    long zigzag = 0;
    int next = 0x80;
    for (int shift = 0; next >= 0x80; shift += 7) {
      next = in.readUnsignedByte();
      zigzag |= (long) (next & 0x7F) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}
