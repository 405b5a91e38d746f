package io.driftline.learner.auto;

import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * A model that needs no tuning: each key learns its own scale, noise and rates of drift.
 *
 * @param regressors numeric fields that may explain the response
 * @param seasons periods in steps, each at least 2
 */
public record AutoModel(String response, List<String> regressors, List<Double> seasons)
    implements Model {
  /** The most seasons that a model may have. */
  public static final int MAX_SEASONS = 4;

  /** The most regressors that a model may have. */
  public static final int MAX_REGRESSORS = 64;

  public AutoModel {
    regressors = List.copyOf(regressors);
    seasons = seasons.stream().sorted().distinct().toList();
    if (seasons.size() > MAX_SEASONS || regressors.size() > MAX_REGRESSORS) {
      throw new IllegalArgumentException(
          "the auto model takes at most %s seasons and %s fields"
              .formatted(MAX_SEASONS, MAX_REGRESSORS));
    }
    if (!seasons.stream().allMatch(period -> period >= 2 && Double.isFinite(period))) {
      throw new IllegalArgumentException("a season must last at least 2 steps");
    }
    if (regressors.contains(response)
        || regressors.stream().distinct().count() < regressors.size()) {
      throw new IllegalArgumentException("the response and the fields must all differ");
    }
  }

  @Override
  public List<Field> fields() {
    List<Field> fields = new ArrayList<>(List.of(Field.response(response)));
    regressors.forEach(name -> fields.add(Field.number(name)));
    return List.copyOf(fields);
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>(List.of("level", "slope"));
    for (double period : seasons) {
      names.add("season_" + BigDecimal.valueOf(period).stripTrailingZeros().toPlainString());
    }
    names.addAll(regressors);
    return List.copyOf(names);
  }

  @Override
  public Layout layout() {
    // The version stands for the table of candidates and the meaning of every slot.
    return new Layout("auto 1 " + names(), List.of(), new AutoLearner(this).slots());
  }

  @Override
  public Learner newLearner() {
    return new AutoLearner(this);
  }
}
