package io.driftline.benchmark.kernel;

import io.driftline.component.Term;
import io.driftline.family.Families;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Model;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The model that every filter runs, and its data. Two coefficients are a level and slope; above
 * that, four are weekly harmonics and the rest multiply dense regressors.
 */
final class Workload {
  static final double VARIANCE = 1;
  static final double NOISE = 1e-6;
  static final double PRIOR = 1;
  private static final int PERIOD = 7;
  private static final int HARMONICS = 2;
  private static final int FIRST_REGRESSOR = 2 + 2 * HARMONICS;
  private static final int ROWS = 24 * PERIOD * 8;

  private final String family;
  private final int size;
  private final int regressors;
  private final double[][] rows = new double[ROWS][];
  private int next;

  Workload(String family, int size) {
    this.family = family;
    this.size = size;
    regressors = Math.max(0, size - FIRST_REGRESSOR);
    UniformRandomProvider random = new SplitMix64(1L);
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (int t = 0; t < ROWS; t++) {
      double[] row = new double[1 + regressors];
      Arrays.setAll(row, i -> normal.sample());
      double signal = size > 2 ? 0.3 * Math.cos(2 * Math.PI * t / PERIOD) + 0.2 * row[1] : 0;
      row[0] =
          switch (family) {
            case "gaussian" -> signal + normal.sample();
            case "poisson" -> PoissonSampler.of(random, 20 * Math.exp(signal)).sample();
            default -> random.nextDouble() < 1 / (1 + Math.exp(-signal)) ? 1 : 0;
          };
      rows[t] = row;
    }
  }

  /** The response and then the regressors of the next step. The data repeat. */
  double[] next() {
    double[] row = rows[next];
    next = next + 1 == ROWS ? 0 : next + 1;
    return row;
  }

  Model model() {
    DynamicGlm.Builder model =
        DynamicGlm.builder()
            .response(
                "y",
                switch (family) {
                  case "gaussian" -> Families.gaussian(VARIANCE);
                  case "poisson" -> Families.poisson();
                  default -> Families.bernoulli();
                })
            .add(tuned(Term.trend(2)));
    if (size > 2) {
      String[] fields =
          IntStream.range(0, regressors).mapToObj(i -> "x" + i).toArray(String[]::new);
      model.add(tuned(Term.seasonal(PERIOD, HARMONICS))).add(tuned(Term.regression(fields)));
    }
    return model.build();
  }

  /** G, for the filters that take it whole. */
  double[][] transition() {
    double[][] g = new double[size][size];
    IntStream.range(0, size).forEach(i -> g[i][i] = 1);
    g[0][1] = 1;
    for (int i = 2; i < Math.min(size, FIRST_REGRESSOR); i += 2) {
      double angle = Math.PI * i / PERIOD;
      g[i][i] = Math.cos(angle);
      g[i][i + 1] = Math.sin(angle);
      g[i + 1][i] = -Math.sin(angle);
      g[i + 1][i + 1] = Math.cos(angle);
    }
    return g;
  }

  /** X for a row, for the filters that take it whole. */
  double[] design(double[] row) {
    double[] x = new double[size];
    for (int i = 0; i < Math.min(size, FIRST_REGRESSOR); i += 2) {
      x[i] = 1;
    }
    System.arraycopy(row, 1, x, size - regressors, regressors);
    return x;
  }

  private static Term tuned(Term term) {
    return term.noise(NOISE).priorVariance(PRIOR);
  }
}
