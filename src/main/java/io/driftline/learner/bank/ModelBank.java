package io.driftline.learner.bank;

import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.TimeFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs several tunings of one model side by side, and averages them for each key by their
 * discounted predictive likelihood.
 */
public record ModelBank(List<Model> candidates) implements Model {
  public ModelBank {
    candidates = List.copyOf(candidates);
    if (candidates.isEmpty()) {
      throw new IllegalArgumentException("a bank needs at least one candidate");
    }
    Model first = candidates.get(0);
    for (Model candidate : candidates) {
      if (!candidate.fields().equals(first.fields())
          || !candidate.names().equals(first.names())
          || candidate.responses() != first.responses()
          || candidate.signals() != first.signals()) {
        throw new IllegalArgumentException("candidates must share their fields and coefficients");
      }
    }
  }

  /** The average of the candidates; a lone candidate is returned as it is. */
  public static Model of(List<? extends Model> candidates) {
    return candidates.size() == 1 ? candidates.get(0) : new ModelBank(List.copyOf(candidates));
  }

  @Override
  public List<Field> fields() {
    return candidates.get(0).fields();
  }

  @Override
  public Set<String> qualifiers() {
    return candidates.get(0).qualifiers();
  }

  @Override
  public List<String> names() {
    return candidates.get(0).names();
  }

  @Override
  public int responses() {
    return candidates.get(0).responses();
  }

  @Override
  public int signals() {
    return candidates.get(0).signals();
  }

  @Override
  public Layout layout() {
    List<Layout.Slot> slots = new ArrayList<>();
    slots.add(new Layout.Slot("weights", candidates.size()));
    for (Model candidate : candidates) {
      slots.add(new Layout.Slot("candidate " + slots.size(), candidate.layout().size()));
    }
    Layout first = candidates.get(0).layout();
    String meaning =
        "bank of %s %s with %s %s"
            .formatted(candidates.size(), first.meaning(), first.coefficients(), first.slots());
    return new Layout(meaning, List.of(), slots);
  }

  @Override
  public @Nullable TimeFields newTimeFields() {
    return candidates.get(0).newTimeFields();
  }

  @Override
  public Learner newLearner() {
    return new BankLearner(this);
  }
}
