package io.driftline.learner.auto;

import io.driftline.Internal;
import io.driftline.calendar.Holidays;
import io.driftline.learner.Clock;
import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.TimeFields;
import io.driftline.learner.Upgrade;
import io.driftline.learner.auto.season.SeasonPlan;
import io.driftline.learner.auto.tuning.Tuning;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model that needs no tuning: each key learns its own scale, noise and rates of drift.
 *
 * @param regressors numeric fields that may explain the response
 * @param seasons periods in steps, each at least 2
 * @param clock the job's, by whose calendar the seasons and holidays go
 */
public record AutoModel(
    String response,
    List<String> regressors,
    List<Double> seasons,
    Clock clock,
    Bounds bounds,
    Holidays holidays)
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

  /** With no bounds and no holidays. A job gives it its own clock. */
  public AutoModel(String response, List<String> regressors, List<Double> seasons) {
    this(response, regressors, seasons, Clock.EVENT, Bounds.NONE, Holidays.NONE);
  }

  /** The same model for a job with this clock. */
  @Internal
  public AutoModel on(Clock jobClock) {
    return new AutoModel(response, regressors, seasons, jobClock, bounds, holidays);
  }

  @Override
  public List<Field> fields() {
    List<Field> fields = new ArrayList<>(List.of(Field.response(response)));
    regressors.forEach(name -> fields.add(Field.number(name)));
    return List.copyOf(fields);
  }

  @Override
  public List<String> names() {
    return Stream.concat(coefficients().stream(), holidays.names().stream()).toList();
  }

  /** The names without the holidays. */
  List<String> coefficients() {
    List<String> names = new ArrayList<>(List.of("level", "slope"));
    for (double period : seasons) {
      names.add("season_" + BigDecimal.valueOf(period).stripTrailingZeros().toPlainString());
    }
    names.addAll(regressors);
    return List.copyOf(names);
  }

  @Override
  public Layout layout() {
    // The version stands for the meaning of every slot. Holidays come and go with theirs.
    return new Layout("auto 2 " + coefficients(), List.of(), learner().slots());
  }

  @Override
  public Learner newLearner() {
    return learner();
  }

  @Internal
  @Override
  public @Nullable TimeFields newTimeFields() {
    return clock.step() == null ? null : new CalendarFields(clock, holidays);
  }

  @Override
  public boolean carriesOver(Layout earlier) {
    return earlier.meaning().equals("auto 1 " + coefficients());
  }

  @Internal
  @Override
  public @Nullable Upgrade upgradeFrom(Layout earlier) {
    return carriesOver(earlier) ? new FirstLayoutUpgrade(this, learner(), earlier) : null;
  }

  private AutoLearner learner() {
    return learner(null);
  }

  AutoLearner learner(@Nullable PooledModel pooled) {
    return new AutoLearner(this, Tuning.shipped(new SeasonPlan(seasons, clock).regime()), pooled);
  }
}
