package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import java.util.ArrayList;
import java.util.List;

/** A coefficient for each number, and for each level of a category but its baseline. */
@Internal
public final class Regression implements Component {
  private static final long serialVersionUID = 1;

  private final Input[] inputs;
  private final String[] names;
  private final String[] meanings;

  public Regression(List<Input> inputs) {
    if (inputs.isEmpty()) {
      throw new IllegalArgumentException("a regression needs at least one field");
    }
    List<String> allNames = new ArrayList<>();
    List<String> allMeanings = new ArrayList<>();
    for (Input input : inputs) {
      List<String> levels = input.levels();
      if (levels.isEmpty()) {
        allNames.add(input.field());
        allMeanings.add("regression");
      }
      String against = input.baseline() < 0 ? "" : " against " + levels.get(input.baseline());
      for (int level = 0; level < levels.size(); level++) {
        if (level != input.baseline()) {
          allNames.add(input.field() + "=" + levels.get(level));
          allMeanings.add("regression" + against);
        }
      }
    }
    this.inputs = inputs.toArray(Input[]::new);
    names = allNames.toArray(String[]::new);
    meanings = allMeanings.toArray(String[]::new);
  }

  @Override
  public List<String> names() {
    return List.of(names);
  }

  @Override
  public int size() {
    return names.length;
  }

  @Override
  public String meaning(int coefficient) {
    return meanings[coefficient];
  }

  @Override
  public List<Input> inputs() {
    return List.of(inputs);
  }

  @Override
  public boolean still() {
    return true;
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    int at = place.at();
    for (int i = 0; i < inputs.length; i++) {
      double value = values[place.inputs()[i]];
      int levels = inputs[i].levels().size();
      if (levels == 0) {
        column.add(at++, value);
        continue;
      }
      int baseline = inputs[i].baseline();
      if (value >= 0 && value < levels && value != baseline) {
        column.add(at + (int) value - (baseline >= 0 && value > baseline ? 1 : 0), 1);
      }
      at += baseline < 0 ? levels : levels - 1;
    }
  }
}
