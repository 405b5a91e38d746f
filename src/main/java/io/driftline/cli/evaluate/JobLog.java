package io.driftline.cli.evaluate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.cli.evaluate.LogReplay.Logged;
import io.driftline.config.Job;
import io.driftline.io.UnusableInputException;
import io.driftline.io.file.FileEvents;
import io.driftline.io.file.ParsedReader;
import io.driftline.io.file.Storage;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A job's input file together with the decisions that were made for it. */
final class JobLog {
  private record Request(String key, String id) {}

  private JobLog() {}

  static void evaluate(Job job, String decisionsPath, Evaluation evaluation) {
    Map<Request, Logged> decisions = new HashMap<>();
    LogRows.read(
        decisionsPath,
        evaluation.omissions,
        (row, place) ->
            decisions.putIfAbsent(
                new Request(key(row, job.input().key()), text(row, "id")),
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
                  ? decisions.get(new Request(event.key(), decide.id()))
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

  private static String key(ObjectNode row, List<String> fields) {
    if (fields.size() <= 1) {
      return fields.isEmpty() ? Event.ONLY_KEY : text(row, "key");
    }
    ObjectNode key = row.objectNode();
    JsonNode nested = row.path("key");
    for (String field : fields) {
      key.put(field, nested.isObject() ? nested.path(field).asText() : text(row, "key." + field));
    }
    return key.toString();
  }

  /** Takes off the apostrophe with which CSV output keeps text from being a formula. */
  private static String text(ObjectNode row, String field) {
    return LogRows.text(row, field).replaceFirst("^'(?=[-+=@])", "");
  }
}
