package io.driftline.flink.savepoint;

import io.driftline.io.UnusableInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.core.fs.Path;

/**
 * An export that has been read through once. People edit these, so a fault is reported by its line
 * before Flink starts.
 */
record ExportFile(
    ExportHeader header,
    long keys,
    long heldEvents,
    Set<ShapingLine.Stage> stages,
    Set<PoolLine.Part> poolParts) {
  static ExportFile check(String place) {
    Path file = FlinkPaths.of(place);
    long number = 1;
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(file.getFileSystem().open(file), StandardCharsets.UTF_8))) {
      ExportHeader header = ExportHeader.parse(Objects.requireNonNullElse(in.readLine(), ""));
      long keys = 0;
      long held = 0;
      Set<ShapingLine.Stage> shaped = EnumSet.noneOf(ShapingLine.Stage.class);
      Set<PoolLine.Part> poolParts = EnumSet.noneOf(PoolLine.Part.class);
      for (String text = in.readLine(); text != null; text = in.readLine()) {
        number++;
        if (!text.isBlank()) {
          ExportLine line = ExportLine.parse(text, header.layout());
          if (line instanceof ExportLine.OfHold hold) {
            held += hold.events().size();
          } else if (line instanceof ShapingLine steps) {
            shaped.add(steps.stage());
          } else if (line instanceof PoolLine pool) {
            poolParts.add(pool.part());
          } else {
            keys++;
          }
        }
      }
      return new ExportFile(header, keys, held, shaped, poolParts);
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(place + ", line " + number + ": " + e.getMessage());
    } catch (IOException e) {
      throw new UnusableInputException(place + ": cannot be read: " + e.getMessage());
    }
  }
}
