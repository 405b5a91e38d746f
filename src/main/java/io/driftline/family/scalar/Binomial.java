package io.driftline.family.scalar;

import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Link;
import io.driftline.family.Observation;
import io.driftline.family.Support;
import io.driftline.family.Update;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** y ~ Binomial(trials, p(λ)); Bernoulli if {@code binary}. */
public record Binomial(Link link, boolean binary) implements ScalarFamily {
  @Override
  public String meaning() {
    return (binary ? "bernoulli " : "binomial ") + link.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean takesTrials() {
    return !binary;
  }

  @Override
  public @Nullable String validate(Observation observation) {
    double y = observation.y[0];
    if (binary) {
      boolean fits = y == 0 || y == 1 || Double.isNaN(y);
      return fits ? null : "expected 0 or 1, but found " + Support.show(y);
    }
    String trials = validateTrials(observation.trials);
    if (trials != null) {
      return trials;
    }
    return y > observation.trials
        ? "found "
            + Support.show(y)
            + " successes in "
            + Support.show(observation.trials)
            + " trials"
        : Support.COUNTS.validate(observation.y);
  }

  public static @Nullable String validateTrials(double trials) {
    return Support.COUNTS.contains(trials)
        ? null
        : "expected a whole number of trials, but found " + Support.show(trials);
  }

  @Override
  public SignalPredictive newPredictive() {
    return new BinomialPredictive(link);
  }

  @Override
  public Set<Update> updates() {
    return link == Link.LOGIT ? EnumSet.allOf(Update.class) : ScalarFamily.super.updates();
  }

  @Override
  public FamilyWorkspace newConjugate(FamilyWorkspace moments) {
    return new ConjugateDirichlet(2, moments);
  }
}
