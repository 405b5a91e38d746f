package io.driftline.config;

import io.driftline.component.Drift;
import io.driftline.component.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Expands {@code noise: auto} and {@code discount: auto} into the tunings that a bank averages. */
final class DriftGrid {
  // From slow to fast. Noise is a multiple of the component's default.
  private static final double[] NOISES = {1e-3, 0.1, 1, 10, 100, 1000};
  private static final double[] DISCOUNTS = {0.9995, 0.99, 0.96, 0.9, 0.75, 0.5};

  // The first such component tries every speed; the others share the slower ones.
  private static final int SHARED_SPEEDS = 3;

  private DriftGrid() {}

  static boolean isAuto(Setting component) {
    return component.get("noise").is("auto") || component.get("discount").is("auto");
  }

  static List<List<Term>> candidates(List<Setting> components, List<Term> terms) {
    int[] open = IntStream.range(0, terms.size()).filter(i -> isAuto(components.get(i))).toArray();
    if (open.length == 0) {
      return List.of(terms);
    }
    List<List<Term>> candidates = new ArrayList<>();
    for (int first = 0; first < NOISES.length; first++) {
      for (int rest = 0; rest < (open.length > 1 ? SHARED_SPEEDS : 1); rest++) {
        List<Term> candidate = new ArrayList<>(terms);
        for (int i : open) {
          int speed = i == open[0] ? first : rest;
          Term term = terms.get(i);
          candidate.set(
              i,
              components.get(i).get("noise").present()
                  ? term.drift(new Drift.Relative(NOISES[speed]))
                  : term.discount(DISCOUNTS[speed]));
        }
        candidates.add(candidate);
      }
    }
    return candidates;
  }
}
