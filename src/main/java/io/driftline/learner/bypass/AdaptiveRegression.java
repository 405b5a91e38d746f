package io.driftline.learner.bypass;

import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A regression whose coefficients follow a random walk, with a rule that chooses the variances of
 * that walk and of the observation anew at each event.
 *
 * @param lags how many earlier responses are regressors
 */
public record AdaptiveRegression(
    String response, List<String> inputs, int lags, boolean intercept, NoiseRule rule)
    implements Model {
  public AdaptiveRegression {
    inputs = List.copyOf(inputs);
    long size = (long) inputs.size() + lags + (intercept ? 1 : 0);
    if (lags < 0 || size == 0) {
      throw new IllegalArgumentException(
          "there is nothing to fit; add fields, lags or an intercept");
    }
    if (size > MAX_COEFFICIENTS) {
      throw new IllegalArgumentException("a model may have " + MAX_COEFFICIENTS + " coefficients");
    }
  }

  @Override
  public List<Field> fields() {
    return Stream.concat(Stream.of(Field.response(response)), inputs.stream().map(Field::number))
        .toList();
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>(intercept ? List.of("intercept") : List.of());
    IntStream.rangeClosed(1, lags).forEach(lag -> names.add("lag" + lag));
    names.addAll(inputs);
    return names;
  }

  @Override
  public Layout layout() {
    return new AdaptiveLearner(this).layout();
  }

  @Override
  public Learner newLearner() {
    return new AdaptiveLearner(this);
  }
}
