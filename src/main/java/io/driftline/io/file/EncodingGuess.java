package io.driftline.io.file;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftline.io.row.Row;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What a file is when some of its bytes are not UTF-8. */
public enum EncodingGuess {
  /** UTF-8 with damage. */
  DAMAGED,
  WESTERN,
  /** Some code page that the bytes do not tell. */
  UNKNOWN;

  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String LETTERS_OF_OTHER_PAGES = "\u017D\u0178\u0192\u02C6\uFFFD";
  private static final String SIGNS_BESIDE_LETTERS =
      "\u00A0\u00B0\u00B2\u00B7\u00AB\u00BB\u00AE\u00A9\u00B4\u2122\u2018\u2019\u201C\u201D\u2013\u2014\u2026\u20AC";

  /** The encoding that a file's first four bytes show, if they show one. */
  static @Nullable Charset marked(byte[] head) {
    int word = head.length < 4 ? -1 : ByteBuffer.wrap(head).getInt();
    if (word == 0xFFFE0000 || (word != 0 && word << 8 == 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (word == 0xFEFF || (word != 0 && word >>> 8 == 0)) {
      return Charset.forName("UTF-32BE");
    }
    if (word >>> 16 == 0xFFFE || ((word & 0x00FF00FF) == 0 && head[0] != 0 && head[2] != 0)) {
      return UTF_16LE;
    }
    if (word >>> 16 == 0xFEFF || ((word & 0xFF00FF00) == 0 && head[1] != 0 && head[3] != 0)) {
      return UTF_16BE;
    }
    return word >>> 8 == 0xEFBBBF ? UTF_8 : null;
  }

  /** Judges by all the lines of a file. */
  static EncodingGuess of(ByteWindow in) throws IOException {
    long valid = 0;
    long western = 0;
    long other = 0;
    Row row = new Row();
    for (Framer lines = Framer.lines(in); lines.next(row) && valid + western + other < 100_000; ) {
      if (row.isAscii()) {
        continue;
      }
      if (row.isUtf8()) {
        valid++;
      } else if (looksWestern(row.decode(WINDOWS_1252))) {
        western++;
      } else {
        other++;
      }
    }
    if (valid * 10 >= western + other) {
      return DAMAGED;
    }
    return other * 50 <= western ? WESTERN : UNKNOWN;
  }

  /** Western words have few accented letters in a row, and no signs in their middle. */
  private static boolean looksWestern(String line) {
    int run = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      run = c < 0x80 ? 0 : run + 1;
      boolean beforeLetter = i + 1 < line.length() && Character.isLetter(line.charAt(i + 1));
      boolean oddSign = !Character.isLetter(c) && SIGNS_BESIDE_LETTERS.indexOf(c) < 0;
      if (run > 3
          || LETTERS_OF_OTHER_PAGES.indexOf(c) >= 0
          || (run > 0 && oddSign && beforeLetter)) {
        return false;
      }
    }
    return true;
  }
}
