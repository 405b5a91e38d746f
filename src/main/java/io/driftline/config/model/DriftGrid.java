package io.driftline.config.model;

import io.driftline.component.Drift;
import io.driftline.component.Term;
import io.driftline.config.yaml.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Expands {@code noise: auto} and {@code discount: auto} into the tunings that a bank averages. */
final class DriftGrid {
  // From slow to fast. Noise is a multiple of the component's default.
  private static final double[] NOISES = {1e-3, 0.1, 1, 5, 25, 100, 300, 1000};
  private static final double[] DISCOUNTS = {0.9995, 0.995, 0.98, 0.95, 0.9, 0.8, 0.65, 0.5};

  // The first such component tries every speed; the others share three.
  private static final double[] SHARED_NOISES = {1e-3, 1, 25};
  private static final double[] SHARED_DISCOUNTS = {0.9995, 0.995, 0.98};

  private DriftGrid() {}

  static boolean isAuto(Setting component) {
    return component.get("noise").is("auto") || component.get("discount").is("auto");
  }

  static List<List<Term>> candidates(List<Setting> components, List<Term> terms) {
    int[] open =
        IntStream.range(0, components.size()).filter(i -> isAuto(components.get(i))).toArray();
    if (open.length == 0) {
      return List.of(terms);
    }
    List<List<Term>> candidates = new ArrayList<>();
    for (int first = 0; first < NOISES.length; first++) {
      for (int rest = 0; rest < (open.length > 1 ? SHARED_NOISES.length : 1); rest++) {
        List<Term> candidate = new ArrayList<>(terms);
        for (int i : open) {
          boolean leads = i == open[0];
          Term term = terms.get(i);
          candidate.set(
              i,
              components.get(i).get("noise").present()
                  ? term.drift(new Drift.Relative(leads ? NOISES[first] : SHARED_NOISES[rest]))
                  : term.discount(leads ? DISCOUNTS[first] : SHARED_DISCOUNTS[rest]));
        }
        candidates.add(candidate);
      }
    }
    return candidates;
  }
}
