package io.driftline.learner.auto;

import io.driftline.Internal;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.TimeFields;
import io.driftline.learner.Upgrade;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The auto model of a key that borrows from its group.
 *
 * @param by the key fields in which the members of a group agree
 * @param outlook the steps after an event for which a key keeps its group's forecast
 */
@Internal
public record PooledModel(AutoModel alone, List<String> by, int outlook) implements Model {
  public PooledModel {
    by = List.copyOf(by);
  }

  /** The length of a {@link Briefing}. */
  public int briefingSize() {
    return Briefing.EFFECTS + alone.regressors().size() + 1 + outlook;
  }

  /** The event with a {@link Briefing} after its values, if there is one and both fit the model. */
  public Event briefed(Event event, double @Nullable [] briefing) {
    int fields = 1 + alone.regressors().size();
    if (briefing == null || briefing.length != briefingSize() || event.values().length != fields) {
      return event;
    }
    double[] values = Arrays.copyOf(event.values(), fields + briefing.length);
    System.arraycopy(briefing, 0, values, fields, briefing.length);
    return new Event(
        event.key(), event.time(), values, event.action(), event.source(), event.position());
  }

  @Override
  public List<Field> fields() {
    return alone.fields();
  }

  @Override
  public List<String> names() {
    return alone.names();
  }

  @Override
  public Layout layout() {
    return new Layout(alone.layout().meaning(), List.of(), alone.learner(this).slots());
  }

  @Override
  public Learner newLearner() {
    return alone.learner(this);
  }

  @Override
  public @Nullable TimeFields newTimeFields() {
    return alone.newTimeFields();
  }

  @Override
  public boolean carriesOver(Layout earlier) {
    return alone.carriesOver(earlier) || alone.layout().equals(Borrowing.removedFrom(earlier));
  }

  /** Keeps all that a key has learnt alone, and from a group under another outlook. */
  @Override
  @SuppressWarnings("deprecation") // Deprecated for users only.
  public @Nullable Upgrade upgradeFrom(Layout earlier) {
    if (!carriesOver(earlier)) {
      return null;
    }
    Layout layout = layout();
    double[] prior = newLearner().start();
    Upgrade first = alone.upgradeFrom(earlier);
    Layout from = first == null ? earlier : alone.layout();
    return (state, time) ->
        layout.migrate(from, first == null ? state : first.apply(state, time), prior);
  }
}
