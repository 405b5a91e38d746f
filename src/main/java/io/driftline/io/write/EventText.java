package io.driftline.io.write;

import io.driftline.config.Job;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Shows an event as it was understood. */
final class EventText {
  private EventText() {}

  static String describe(Job job, Event event, @Nullable String time) {
    List<Field> fields = job.model().fields();
    JsonRecordWriter out = new JsonRecordWriter(job.input().keyFields());
    out.begin();
    out.key(event.key());
    out.text("time", time);
    Action action = event.action();
    if (action instanceof Action.Intervene intervene) {
      out.text("type", "intervene");
      out.number("shift", intervene.shift());
      out.number("widen", intervene.widen());
    } else if (action instanceof Action.Reset) {
      out.text("type", "reset");
    } else if (action instanceof Action.Mute mute) {
      out.text("type", mute.muted() ? "mute" : "unmute");
    } else if (action instanceof Action.Pause pause) {
      out.text("type", pause.paused() ? "pause" : "resume");
    } else if (action instanceof Action.Decide decide) {
      out.text("type", "decide");
      out.text("id", decide.id());
      if (!decide.offers().isEmpty()) {
        out.json("arms", offers(fields, decide));
      }
    } else if (action instanceof Action.Reward reward) {
      out.text("type", "reward");
      out.text("id", reward.id());
    } else if (action instanceof Action.Observe observe) {
      out.text("type", "observe");
      out.text("arm", observe.arm());
    }
    out.json("values", values(fields, event.values()));
    return out.endAsText();
  }

  private static String offers(List<Field> fields, Action.Decide decide) {
    StringJoiner list = new StringJoiner(",", "[", "]");
    JsonRecordWriter out = new JsonRecordWriter(List.of());
    for (Action.Offer offer : decide.offers()) {
      out.begin();
      out.text("arm", offer.arm());
      out.json("values", values(fields, offer.values()));
      list.add(out.endAsText());
    }
    return list.toString();
  }

  private static String values(List<Field> fields, double[] values) {
    JsonRecordWriter out = new JsonRecordWriter(List.of());
    out.begin();
    for (int i = 0; i < Math.min(values.length, fields.size()); i++) {
      Field field = fields.get(i);
      if (values[i] >= 0 && values[i] < field.levels().size()) {
        out.text(field.name(), field.levels().get((int) values[i]));
      } else {
        out.number(field.name(), values[i]);
      }
    }
    return out.endAsText();
  }
}
