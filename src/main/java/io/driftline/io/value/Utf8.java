package io.driftline.io.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Tests on a range of bytes. */
public final class Utf8 {
  private Utf8() {}

  public static boolean isAscii(byte[] bytes, int from, int to) {
    int bits = 0;
    for (int i = from; i < to; i++) {
      bits |= bytes[i];
    }
    return bits >= 0;
  }

  public static boolean isUtf8(byte[] bytes, int from, int to) {
    try {
      if (!isAscii(bytes, from, to)) {
        UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from));
      }
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }
}
