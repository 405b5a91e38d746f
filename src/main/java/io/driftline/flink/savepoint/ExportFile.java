package io.driftline.flink.savepoint;

import static org.apache.flink.util.Preconditions.checkArgument;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.driftline.flink.HeldEvents.Held;
import io.driftline.io.UnusableInputException;
import io.driftline.learner.Event;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.Path;

/**
 * An export that has been read through once. People edit these, so a fault is reported by its line
 * before Flink starts.
 */
record ExportFile(Header header, long keys, long heldEvents) {
  static ExportFile check(String place) {
    Path file = Places.of(place);
    long number = 1;
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(file.getFileSystem().open(file), StandardCharsets.UTF_8))) {
      Header header = header(Objects.requireNonNullElse(in.readLine(), ""));
      long keys = 0;
      long held = 0;
      for (String text = in.readLine(); text != null; text = in.readLine()) {
        number++;
        if (!text.isBlank()) {
          Line line = Json.MAPPER.readValue(text, Line.class);
          check(line, header);
          keys += line.held() == null ? 1 : 0;
          held += line.held() == null ? 0 : line.held().size();
        }
      }
      return new ExportFile(header, keys, held);
    } catch (JacksonException e) {
      throw new UnusableInputException(place + ", line " + number + ": " + explain(e));
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(place + ", line " + number + ": " + e.getMessage());
    } catch (IOException e) {
      throw new UnusableInputException(place + ": cannot be read: " + e.getMessage());
    }
  }

  private static Header header(String text) throws JacksonException {
    String advice = "this is not the header that state export writes; keep that as the first line";
    checkArgument(text.startsWith("{"), advice);
    JsonNode tree = Json.MAPPER.readTree(text);
    checkArgument(tree.path("format").asText().equals(Header.FORMAT), advice);
    int version = tree.path("version").asInt();
    checkArgument(
        version >= 1 && version <= Header.VERSION,
        "the export has version %s, and this release reads up to %s",
        version,
        Header.VERSION);
    checkArgument(tree.hasNonNull("step") && tree.hasNonNull("layout"), advice);
    return Json.MAPPER.treeToValue(tree, Header.class);
  }

  private static void check(Line line, Header header) throws IOException {
    checkArgument(line != null && line.key() != null, "a line needs a key");
    if (line.held() == null) {
      checkArgument(
          ModelState.keyState(line, header.layout()) != null || line.bandit() != null,
          "a line needs posterior, bandit or held");
      if (line.bandit() != null) {
        line.bandit().check();
      }
      ModelState.forEachTime(line.timers(), time -> {});
      ModelState.forEachTime(line.wallTimers(), time -> {});
      return;
    }
    checkArgument(
        line.equals(Line.ofHeld(line.key(), line.held())), "held needs a line of its own");
    for (Held held : line.held()) {
      Event event = held == null ? null : held.event();
      checkArgument(
          event != null
              && line.key().equals(event.key())
              && event.values() != null
              && event.action() != null
              && event.source() != null,
          "a held event needs the line's key, and its values, action and source");
    }
  }

  private static String explain(JacksonException fault) {
    if (!(fault instanceof JsonMappingException mapping) || mapping.getPath().isEmpty()) {
      return fault.getOriginalMessage();
    }
    String path =
        mapping.getPath().stream()
            .map(
                step ->
                    Objects.requireNonNullElse(
                        step.getFieldName(), String.valueOf(step.getIndex())))
            .collect(Collectors.joining("."));
    return path
        + ": "
        + (fault instanceof UnrecognizedPropertyException unknown
            ? "unknown field; expected one of " + unknown.getKnownPropertyIds()
            : fault.getOriginalMessage());
  }
}
