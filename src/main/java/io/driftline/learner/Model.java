package io.driftline.learner;

import io.driftline.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What all keys share. Immutable; each key's own state is an array of {@link Layout#size()}. */
public interface Model extends Serializable {
  /** The most coefficients that a model may have. */
  int MAX_COEFFICIENTS = 2048;

  /** The fields of an event, in the order of its values. Responses come first. */
  List<Field> fields();

  /** The fields that say how a response was measured, such as its trials or exposure. */
  @Internal
  default Set<String> qualifiers() {
    return Set.of();
  }

  /** The names of the coefficients that an estimate lists. */
  List<String> names();

  /** What the numbers of a key's state mean. */
  Layout layout();

  /** The number of entries in a prediction of the response. */
  default int responses() {
    return 1;
  }

  /** The number of entries in the signal. */
  default int signals() {
    return responses();
  }

  /** Whether state stored under another layout may be migrated without the user's asking. */
  default boolean carriesOver(Layout earlier) {
    return false;
  }

  /** For state that an earlier version of this model stored; null for any other layout. */
  @Internal
  default @Nullable Upgrade upgradeFrom(Layout earlier) {
    return null;
  }

  /** The arm of a bandit that these values play; empty for any other model. */
  @Internal
  default String armOf(double[] values) {
    return "";
  }

  /** A workspace for one thread, good for any number of keys. */
  Learner newLearner();

  /**
   * The fields that it derives from the time, for one thread; null if there are none. A job puts
   * them after {@link #fields()} in the values of every call of a learner but {@link
   * Learner#objection}. A learner must also work without them, as when it is driven by hand.
   */
  @Internal
  default @Nullable TimeFields newTimeFields() {
    return null;
  }
}
