package io.driftline.flink.savepoint;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.flink.state.HeldEvents.Held;
import io.driftline.learner.Action;
import io.driftline.learner.Event;

/** An entry of a line's {@code held}. */
final class HeldJson {
  private HeldJson() {}

  static ObjectNode write(Held held) {
    ObjectNode entry = ExportNode.object().put("fields", held.fields());
    entry.set("event", write(held.event()));
    return entry;
  }

  static ObjectNode write(Event event) {
    ObjectNode written =
        ExportNode.object().put("key", event.key()).put("time", ExportNode.time(event.time()));
    written.set("values", ExportNode.array(event.values()));
    written.set("action", write(event.action()));
    written.put("source", event.source()).put("position", event.position());
    return written;
  }

  static Held read(ExportNode entry, String key) {
    entry.allow("fields", "event");
    ExportNode event = entry.get("event");
    if (!event.get("key").text().equals(key)) {
      throw event.get("key").expected("the line's key");
    }
    return new Held(entry.get("fields").integer(), event(event));
  }

  static Event event(ExportNode event) {
    event.allow("key", "time", "values", "action", "source", "position");
    return new Event(
        event.get("key").text(),
        event.get("time").time(),
        event.get("values").numbers(),
        action(event.get("action")),
        event.get("source").text(),
        event.get("position").whole());
  }

  private static ObjectNode write(Action action) {
    ObjectNode out = ExportNode.object();
    if (action instanceof Action.Measure) {
      out.put("type", "measure");
    } else if (action instanceof Action.Intervene intervene) {
      out.put("type", "intervene").put("shift", intervene.shift()).put("widen", intervene.widen());
    } else if (action instanceof Action.Reset) {
      out.put("type", "reset");
    } else if (action instanceof Action.Mute mute) {
      out.put("type", "mute").put("muted", mute.muted());
    } else if (action instanceof Action.Pause pause) {
      out.put("type", "pause").put("paused", pause.paused());
    } else if (action instanceof Action.Decide decide) {
      ArrayNode offers = out.put("type", "decide").put("id", decide.id()).putArray("offers");
      for (Action.Offer offer : decide.offers()) {
        offers.addObject().put("arm", offer.arm()).set("values", ExportNode.array(offer.values()));
      }
    } else if (action instanceof Action.Reward reward) {
      out.put("type", "reward").put("id", reward.id());
    } else if (action instanceof Action.Observe observe) {
      out.put("type", "observe").put("arm", observe.arm());
    } else {
      throw new IllegalStateException("no exported form for " + action);
    }
    return out;
  }

  private static Action action(ExportNode action) {
    return switch (action.get("type").text()) {
      case "measure" -> bare(action, Action.MEASURE);
      case "reset" -> bare(action, new Action.Reset());
      case "intervene" ->
          new Action.Intervene(
              action.allow("type", "shift", "widen").get("shift").number(),
              action.get("widen").number());
      case "mute" -> new Action.Mute(action.allow("type", "muted").get("muted").flag());
      case "pause" -> new Action.Pause(action.allow("type", "paused").get("paused").flag());
      case "decide" ->
          new Action.Decide(
              action.allow("type", "id", "offers").get("id").text(),
              action.get("offers").list(HeldJson::offer));
      case "reward" -> new Action.Reward(action.allow("type", "id").get("id").text());
      case "observe" -> new Action.Observe(action.allow("type", "arm").get("arm").text());
      default ->
          throw action
              .get("type")
              .expected("measure, intervene, reset, mute, pause, decide, reward or observe");
    };
  }

  private static Action bare(ExportNode written, Action action) {
    written.allow("type");
    return action;
  }

  private static Action.Offer offer(ExportNode offer) {
    offer.allow("arm", "values");
    return new Action.Offer(offer.get("arm").text(), offer.get("values").numbers());
  }
}
