package io.driftline.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The paths of a key's coefficients, at evenly spaced updates and the last one. */
final class CoefficientPaths {
  private static final int MAX_PATHS = 12;

  private static final class Step {
    final long position;
    final double time;
    final double[] mean;
    final double[] deviation;

    Step(long position, OutputRecord line, int[] shown) {
      this.position = position;
      time = line.time();
      mean = IntStream.of(shown).mapToDouble(i -> line.number("mean", i)).toArray();
      deviation =
          IntStream.of(shown).mapToDouble(i -> Math.sqrt(line.number("variance", i))).toArray();
    }
  }

  private final int points;
  private Thinned<Step> steps;
  private List<String> names = List.of();
  private int[] shown = {};
  private long count;

  CoefficientPaths(int points) {
    this.points = points;
    steps = new Thinned<>(points, (earlier, later) -> later);
  }

  void add(OutputRecord line) {
    List<String> current = line.texts("names");
    if (!current.equals(names)) {
      // The job was restored with another model, and the earlier paths are not this one's.
      names = current;
      shown = choose(current);
      steps = new Thinned<>(points, (earlier, later) -> later);
    }
    steps.add(new Step(++count, line, shown));
  }

  /** Seasonal states are many and say little one by one, so they give way to the others. */
  private static int[] choose(List<String> names) {
    return IntStream.range(0, names.size())
        .boxed()
        .sorted(Comparator.comparing(i -> names.get(i).contains("season")))
        .limit(MAX_PATHS)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  Map<String, Object> data() {
    List<Step> path = new ArrayList<>(steps.runs());
    boolean timed =
        path.stream().noneMatch(step -> Double.isNaN(step.time))
            && path.stream().mapToDouble(step -> step.time).distinct().count() > 1;
    ToDoubleFunction<Step> axis = step -> timed ? step.time : (double) step.position;
    path.sort(Comparator.comparingDouble(axis));
    return Map.of(
        "total",
        names.size(),
        "stride",
        steps.stride(),
        "timed",
        timed,
        "x",
        Digits.exactColumn(path, axis),
        "paths",
        IntStream.range(0, shown.length).mapToObj(i -> data(path, i)).toList());
  }

  private Map<String, Object> data(List<Step> path, int i) {
    return Map.of(
        "name", names.get(shown[i]),
        "mean", Digits.column(path, step -> Digits.within(step.mean[i], 10 * step.deviation[i])),
        "sd", Digits.column(path, step -> Digits.significant(step.deviation[i], 3)));
  }
}
