package io.driftline.family.multinomial;

import io.driftline.family.Family;
import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Observation;
import io.driftline.family.Support;
import io.driftline.family.Update;
import io.driftline.family.scalar.Binomial;
import io.driftline.family.scalar.ConjugateDirichlet;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts of several categories, with one signal for the log odds of each against the last.
 *
 * @param single whether the response names one category, in place of counting them all
 */
public record Multinomial(List<String> categories, boolean single) implements Family {
  /** Work grows with the cube of the number of categories, and the state with its square. */
  private static final int MOST_CATEGORIES = 100;

  public Multinomial {
    categories = List.copyOf(categories);
    if (categories.size() < 2 || categories.size() > MOST_CATEGORIES) {
      throw new IllegalArgumentException(
          "expected 2 to " + MOST_CATEGORIES + " categories, but found " + categories.size());
    }
    Set<String> seen = new HashSet<>();
    for (String category : categories) {
      if (!seen.add(category)) {
        throw new IllegalArgumentException("the category '" + category + "' is listed twice");
      }
    }
  }

  @Override
  public String meaning() {
    return (single ? "categorical logit " : "multinomial logit ") + categories;
  }

  @Override
  public int responses() {
    return categories.size();
  }

  @Override
  public List<String> signals() {
    return categories.subList(0, categories.size() - 1);
  }

  @Override
  public Set<Update> updates() {
    return EnumSet.allOf(Update.class);
  }

  @Override
  public List<String> levels() {
    return single ? categories : List.of();
  }

  @Override
  public boolean takesTrials() {
    return !single;
  }

  @Override
  public @Nullable String validate(Observation observation) {
    for (int i = 1; i < categories.size(); i++) {
      if (Double.isNaN(observation.y[i]) != Double.isNaN(observation.y[0])) {
        String missing = categories.get(Double.isNaN(observation.y[0]) ? 0 : i);
        return "the count of '" + missing + "' is missing; give every category's count, or none";
      }
    }
    String counts = Support.COUNTS.validate(observation.y);
    if (counts != null) {
      return counts;
    }
    double trials = observation.total();
    return single && trials != 1
        ? "expected exactly one category, but found " + Support.show(trials)
        : Binomial.validateTrials(trials);
  }

  @Override
  public FamilyWorkspace newWorkspace(Update update) {
    int size = categories.size();
    return update == Update.CONJUGATE
        ? new ConjugateDirichlet(size, new MultinomialWorkspace(size, Update.MOMENTS))
        : new MultinomialWorkspace(size, update);
  }
}
