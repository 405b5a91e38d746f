package io.driftline.report;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** One number for each of a bandit's arms over time, in bounded space. */
final class ArmChart {
  /** Further arms count towards the shares, but have no line. */
  static final int MOST_ARMS = 100;

  private static final int RUNS = 48;

  private record Sum(double total, long count) {
    Sum plus(Sum other) {
      return new Sum(total + other.total, count + other.count);
    }
  }

  /** Neighbouring records, at the time and place of the last. */
  private record Run(double time, long position, long count, Map<String, Sum> arms) {
    Run merge(Run next) {
      Map<String, Sum> both = new HashMap<>(arms);
      next.arms.forEach((arm, sum) -> both.merge(arm, sum, Sum::plus));
      return new Run(next.time, next.position, count + next.count, both);
    }
  }

  private final Thinned<Run> runs = new Thinned<>(RUNS, Run::merge);
  private final Map<String, Long> counts = new HashMap<>();
  private long records;

  void add(String arm, double time, double value) {
    Map<String, Sum> own = new HashMap<>();
    if (counts.size() < MOST_ARMS || counts.containsKey(arm)) {
      counts.merge(arm, 1L, Long::sum);
      own.put(arm, new Sum(value, 1));
    }
    runs.add(new Run(time, ++records, 1, own));
  }

  long records() {
    return records;
  }

  long count(String arm) {
    return counts.getOrDefault(arm, 0L);
  }

  /** The most frequent first. */
  List<String> arms() {
    return counts.keySet().stream()
        .sorted(Comparator.<String>comparingLong(arm -> -count(arm)).thenComparing(arm -> arm))
        .toList();
  }

  /** The mean of each arm's values, over all records or else over the arm's own. */
  Map<String, Object> data(List<String> arms, boolean overAll) {
    List<Run> whole = runs.evenRuns(Run::count);
    boolean timed =
        whole.stream().noneMatch(run -> Double.isNaN(run.time))
            && whole.stream().mapToDouble(Run::time).distinct().count() > 1;
    ToDoubleFunction<Run> axis = run -> timed ? run.time : (double) run.position;
    List<Run> path = whole.stream().sorted(Comparator.comparingDouble(axis)).toList();
    return Map.of(
        "timed", timed,
        "stride", runs.stride(),
        "x", Digits.exactColumn(path, axis),
        "lines",
            arms.stream()
                .map(arm ->
                    Digits.column(path, run -> Digits.significant(mean(run, arm, overAll), 4)))
                .toList());
  }

  private static double mean(Run run, String arm, boolean overAll) {
    Sum sum = run.arms.getOrDefault(arm, new Sum(0, 0));
    return sum.total / (double) (overAll ? run.count : sum.count);
  }
}
