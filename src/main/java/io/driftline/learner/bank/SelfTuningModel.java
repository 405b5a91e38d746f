package io.driftline.learner.bank;

import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.glm.GlmStructure;
import io.driftline.learner.glm.KeyTuning;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bandit's GLM whose drift and prior each key chooses for itself, by a {@link Race}.
 *
 * <p>The state starts with the leading candidate, laid out as any GLM, which is all that a decision
 * needs. Its rivals follow in one slot, whose name depends on the leader's layout. So a migration
 * keeps the leader and empties that slot, and the rivals then start again from the leader.
 */
public final class SelfTuningModel implements Model {
  private static final long serialVersionUID = 1;
  private static final String RIVALS = "rivals of layout ";

  /** The length of one candidate. */
  final int candidateSize;

  private final GlmStructure glm;
  private final @Nullable GlmStructure binary;
  private final Layout layout;

  /**
   * Makes the model.
   *
   * @param binary the same terms for a key all of whose rewards have been 0 or 1, if the family is
   *     left open; its state must be a prefix of the other's
   */
  public SelfTuningModel(GlmStructure glm, @Nullable GlmStructure binary) {
    this.glm = glm;
    this.binary = binary;
    Layout plain = glm.layout();
    List<Layout.Slot> slots = new ArrayList<>(plain.slots());
    slots.addAll(new KeyTuning(glm, plain.size()).slots());
    String meaning = "self-tuning " + plain.meaning() + (binary == null ? "" : " or bernoulli");
    candidateSize = new Layout(meaning, plain.coefficients(), slots).size();
    if (binary != null) {
      slots.add(new Layout.Slot("kind of reward", OpenFamily.SIZE));
    }
    int rivals = Race.size(candidateSize) + (binary == null ? 0 : candidateSize);
    String identity = Integer.toHexString((plain.coefficients() + " " + slots).hashCode());
    slots.add(new Layout.Slot(RIVALS + identity, rivals));
    layout = new Layout(meaning, plain.coefficients(), slots);
  }

  /** The part of any layout that a decision needs. */
  public static Layout withoutRivals(Layout layout) {
    return new Layout(
        layout.meaning(),
        layout.coefficients(),
        layout.slots().stream().filter(slot -> !slot.name().startsWith(RIVALS)).toList());
  }

  /** The GLMs that a key may be following. */
  public List<GlmStructure> structures() {
    return binary == null ? List.of(glm) : List.of(glm, binary);
  }

  /** The index among {@link #structures} of the one that this key follows. */
  public int structureOf(double[] state) {
    return binary != null && state[candidateSize + OpenFamily.CHANGED] == 0 ? 1 : 0;
  }

  @Override
  public List<Field> fields() {
    return glm.fields();
  }

  @Override
  public List<String> names() {
    return glm.names();
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public int responses() {
    return glm.responses();
  }

  @Override
  public int signals() {
    return glm.signals();
  }

  @Override
  public Learner newLearner() {
    int rivals = withoutRivals(layout).size();
    Race own = new Race(newCandidate(glm), rivals, layout.size());
    return binary == null
        ? own
        : new OpenFamily(
            this, new Race(newCandidate(binary), rivals, layout.size()), own, newCandidate(glm));
  }

  private TunedGlm newCandidate(GlmStructure structure) {
    return new TunedGlm(structure, glm.layout().size(), candidateSize);
  }
}
