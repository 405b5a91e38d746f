package io.driftline.family.scalar;

import io.driftline.family.Family;
import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Update;
import io.driftline.family.Updates;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A family with one response and one signal. */
public interface ScalarFamily extends Family {
  SignalPredictive newPredictive();

  @Override
  default int responses() {
    return 1;
  }

  @Override
  default List<String> signals() {
    return List.of("mean");
  }

  @Override
  default Set<Update> updates() {
    return EnumSet.of(Update.TAYLOR, Update.LAPLACE, Update.MOMENTS);
  }

  @Override
  default FamilyWorkspace newWorkspace(Update update) {
    return Updates.offered(this, update) == Update.CONJUGATE
        ? newConjugate(newWorkspace(Update.MOMENTS))
        : new ScalarWorkspace(newPredictive(), update);
  }

  /** A family that lists the conjugate update overrides this. */
  default FamilyWorkspace newConjugate(FamilyWorkspace moments) {
    throw new UnsupportedOperationException(meaning() + " has no conjugate update");
  }
}
