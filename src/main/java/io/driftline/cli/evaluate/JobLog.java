package io.driftline.cli.evaluate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.cli.evaluate.LogReplay.Logged;
import io.driftline.config.Job;
import io.driftline.io.UnusableInputException;
import io.driftline.io.file.FileEvents;
import io.driftline.io.file.ParsedReader;
import io.driftline.io.file.Storage;
import io.driftline.io.write.KeyParts;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A job's input file together with the decisions that were made for it. */
final class JobLog {
  /** The key is in parts, as output shows it. */
  private record Request(List<String> key, String id) {}

  private JobLog() {}

  static void evaluate(Job job, String decisionsPath, Evaluation evaluation) {
    List<String> fields = job.input().keyFields();
    Map<Request, Logged> decisions = new HashMap<>();
    LogRows.read(
        decisionsPath,
        evaluation.omissions,
        (row, place) ->
            decisions.putIfAbsent(
                new Request(key(row, fields), text(row, "id")),
                new Logged(text(row, "arm").intern(), LogRows.probability(row, "probability"))));
    LogReplay replay = new LogReplay(job, evaluation);
    Path spill = Path.of(System.getProperty("java.io.tmpdir"));
    try (ParsedReader events =
        FileEvents.openSorted(job, Storage.LOCAL, spill, record -> {}, rows -> {})) {
      for (Parsed parsed = events.next(); parsed != null; parsed = events.next()) {
        if (parsed instanceof Event event) {
          replay.accept(
              event,
              event.action() instanceof Action.Decide decide
                  ? decisions.get(new Request(key(event, fields), decide.id()))
                  : null);
        } else if (parsed instanceof Rejection rejection) {
          evaluation.omissions.add(rejection.source(), rejection.reason());
        }
      }
    } catch (IOException e) {
      throw new UnusableInputException(job.input().file() + ": cannot be read: " + e.getMessage());
    }
    replay.finish();
  }

  private static List<String> key(Event event, List<String> fields) {
    return KeyParts.split(event.key(), fields).stream().map(KeyParts.Part::text).toList();
  }

  private static List<String> key(ObjectNode row, List<String> fields) {
    JsonNode key = row.path("key");
    if (fields.isEmpty()) {
      return List.of(Event.ONLY_KEY);
    }
    if (fields.size() == 1) {
      return List.of(key.isObject() ? part(key) : text(row, "key"));
    }
    return fields.stream()
        .map(field -> key.isObject() ? part(key.path(field)) : text(row, "key." + field))
        .toList();
  }

  /** A label set in the order of its names, as a cell of CSV output has it. */
  private static String part(JsonNode part) {
    Map<String, String> labels = new TreeMap<>();
    part.properties().forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
    return part.isObject() ? KeyParts.object(labels) : part.asText();
  }

  /** Takes off the apostrophe with which CSV output keeps text from being a formula. */
  private static String text(ObjectNode row, String field) {
    return LogRows.text(row, field).replaceFirst("^'(?=[-+=@])", "");
  }
}
