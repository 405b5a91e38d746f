package io.driftline.io;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Whole numbers in as few bytes as they need. Stored formats depend on these bytes. */
public final class Varints {
  private Varints() {}

  /** Seven bits to a byte, the lowest first. */
  static void write(long count, DataOutput out) throws IOException {
    long rest = count;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      out.writeByte((int) (rest & 0x7F) | 0x80);
    }
    out.writeByte((int) rest);
  }

  static long read(DataInput in) throws IOException {
    long count = 0;
    int part = 0x80;
    for (int shift = 0; part >= 0x80; shift += 7) {
      part = in.readUnsignedByte();
      count |= (long) (part & 0x7F) << shift;
    }
    return count;
  }

  /** In zigzag form, which keeps a small negative number short too. */
  public static void writeSigned(long value, DataOutput out) throws IOException {
    write((value << 1) ^ (value >> 63), out);
  }

  public static long readSigned(DataInput in) throws IOException {
    long zigzag = read(in);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}
