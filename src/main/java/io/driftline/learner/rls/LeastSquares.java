package io.driftline.learner.rls;

import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Recursive least squares: after each event, the weighted ridge regression on all of a key's events
 * so far.
 *
 * @param outputs the responses, which share one inverse matrix
 * @param intercept whether to fit an intercept, which is not penalised
 * @param forgetting what each step multiplies the weight of a squared error by; in (0, 1]
 * @param ridge the penalty on the squared slopes, which is forgotten like the oldest event
 */
public record LeastSquares(
    List<String> outputs, List<String> inputs, boolean intercept, double forgetting, double ridge)
    implements Model {
  public LeastSquares {
    outputs = List.copyOf(outputs);
    inputs = List.copyOf(inputs);
    if (outputs.isEmpty() || (inputs.isEmpty() && !intercept)) {
      throw new IllegalArgumentException("there is nothing to fit; add fields or an intercept");
    }
    if ((long) outputs.size() * (inputs.size() + 1) > MAX_COEFFICIENTS) {
      throw new IllegalArgumentException("a model may have " + MAX_COEFFICIENTS + " coefficients");
    }
    if (!(forgetting > 0 && forgetting <= 1 && ridge > 0 && Double.isFinite(1 / ridge))) {
      throw new IllegalArgumentException("forgetting must be in (0, 1], and ridge above 0");
    }
  }

  @Override
  public List<Field> fields() {
    return Stream.concat(outputs.stream().map(Field::response), inputs.stream().map(Field::number))
        .toList();
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (String output : outputs) {
      String prefix = outputs.size() == 1 ? "" : output + ".";
      if (intercept) {
        names.add(prefix + "intercept");
      }
      inputs.forEach(input -> names.add(prefix + input));
    }
    return names;
  }

  @Override
  public Layout layout() {
    int k = inputs.size();
    int m = outputs.size();
    return new Layout(
        "rls of " + outputs + " on " + inputs + (intercept ? " with an intercept" : ""),
        List.of(),
        List.of(
            new Layout.Slot("inverse", InverseScatter.length(k)),
            new Layout.Slot("slopes", m * k),
            new Layout.Slot("origin", m + k),
            new Layout.Slot("means", m + k),
            new Layout.Slot("noise", m),
            new Layout.Slot("weight, rows, dof", 3)));
  }

  @Override
  public int responses() {
    return outputs.size();
  }

  @Override
  public Learner newLearner() {
    return new LeastSquaresLearner(this);
  }
}
