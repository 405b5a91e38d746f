package io.driftline.config.yaml;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftline.config.JobFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a job file's text, however an editor saved it. */
public final class JobText {
  private JobText() {}

  public static String read(Path file) {
    if (file.toString().matches("(?i).*\\.(csv|tsv|jsonl|ndjson|gz)")) {
      throw new JobFileException(file + ": this is data, not a job file; give it with --input");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(Yaml.MAX_BYTES + 1);
      if (bytes.length > Yaml.MAX_BYTES) {
        throw Yaml.tooLarge(file.toString());
      }
      return decode(bytes);
    } catch (NoSuchFileException e) {
      throw new JobFileException(file + ": there is no such job file");
    } catch (IOException e) {
      throw new JobFileException(file + ": cannot be read: " + e);
    }
  }

  private static String decode(byte[] bytes) {
    int first = bytes.length < 2 ? -1 : ByteBuffer.wrap(bytes).getChar();
    if (first == 0xFFFE || (first & 0xFF) == 0) {
      return new String(bytes, UTF_16LE);
    }
    if (first == 0xFEFF || first >> 8 == 0) {
      return new String(bytes, UTF_16BE);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
