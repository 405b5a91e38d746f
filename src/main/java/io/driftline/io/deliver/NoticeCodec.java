package io.driftline.io.deliver;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftline.monitor.Alert;
import io.driftline.monitor.Incident;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Records as a checkpoint stores them. A change here needs a new {@link Courier#VERSION}. */
final class NoticeCodec {
  private NoticeCodec() {}

  static void write(Notice notice, DataOutput out) throws IOException {
    write(notice.incident(), out);
    out.writeLong(notice.pagedAt());
    out.writeLong(notice.queuedAt());
  }

  static void write(Incident incident, DataOutput out) throws IOException {
    writeText(incident.key(), out);
    out.writeLong(incident.time());
    out.writeUTF(incident.id());
    out.writeUTF(incident.status().name());
    out.writeLong(incident.start());
    out.writeLong(incident.end());
    out.writeInt(incident.count());
    out.writeInt(incident.examples().length);
    for (String example : incident.examples()) {
      writeText(example, out);
    }
    out.writeUTF(incident.kind().name());
    out.writeUTF(incident.direction().name());
    out.writeDouble(incident.expected());
    out.writeDouble(incident.observed());
    writeText(incident.reason(), out);
  }

  static Notice readNotice(DataInput in) throws IOException {
    return new Notice(readIncident(in), in.readLong(), in.readLong());
  }

  static Incident readIncident(DataInput in) throws IOException {
    return new Incident(
        readText(in),
        in.readLong(),
        in.readUTF(),
        Incident.Status.valueOf(in.readUTF()),
        in.readLong(),
        in.readLong(),
        in.readInt(),
        readTexts(in),
        Alert.Kind.valueOf(in.readUTF()),
        Alert.Direction.valueOf(in.readUTF()),
        in.readDouble(),
        in.readDouble(),
        readText(in));
  }

  // Unlike writeUTF, this takes any length.
  private static void writeText(String text, DataOutput out) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  private static String[] readTexts(DataInput in) throws IOException {
    String[] texts = new String[in.readInt()];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = readText(in);
    }
    return texts;
  }
}
