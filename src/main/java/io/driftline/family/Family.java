package io.driftline.family;

import io.driftline.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The distribution of a response given its signal, link included. Immutable. */
public interface Family extends Serializable {
  /** What the signal means, such as "poisson log". Stored state is tied to it, so no tuning. */
  String meaning();

  /** The number of entries in the response. */
  int responses();

  /** The names of the signal's entries, such as "mean" and "precision". */
  List<String> signals();

  /** The updates that this family offers. */
  Set<Update> updates();

  /** Whether the response is 0 or 1, so that true, false, yes and no may stand for it. */
  default boolean binary() {
    return false;
  }

  /**
   * The names of a categorical response, which is one text field; else empty. Its observation has a
   * 1 at the name that was seen, and 0 at the others.
   */
  default List<String> levels() {
    return List.of();
  }

  /** Whether an event may say how many trials its response counts over. */
  default boolean takesTrials() {
    return false;
  }

  /** The numbers that a new key keeps for this family, such as a learnt variance's. */
  @Internal
  default double[] initialMemory() {
    return new double[0];
  }

  /** Why the entries that are present cannot come from this family, or null if they can. */
  @Internal
  @Nullable String validate(Observation observation);

  /** A workspace for one thread. */
  @Internal
  FamilyWorkspace newWorkspace(Update update);
}
