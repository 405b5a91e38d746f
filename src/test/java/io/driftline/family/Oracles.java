package io.driftline.family;

import static java.lang.Math.exp;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogisticDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/** Every family and link, as Commons Statistics has it. */
final class Oracles {
  static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);
  private static final List<String> NAMES = List.of("a", "b", "c");

  private Oracles() {}

  static List<Oracle> all() {
    List<Oracle> all = new ArrayList<>();
    addGaussians(all);
    addCounts(all);
    addOthers(all);
    return all;
  }

  private static void addGaussians(List<Oracle> all) {
    all.add(bivariate());
    all.add(
        Oracle.continuous(
            "gaussian", Families.gaussian(4), of(3), 5, at -> NormalDistribution.of(at[0], 2)));
    all.add(
        Oracle.continuous(
            "gaussian, dynamic variance",
            Families.gaussianDynamicVariance(),
            of(3, 1),
            5,
            at -> NormalDistribution.of(at[0], exp(at[1] / 2))));
    all.add(
        Oracle.continuous(
            "gaussian, dynamic precision",
            Families.gaussianDynamicPrecision(),
            of(3, 1),
            2,
            at -> NormalDistribution.of(at[0], exp(-at[1] / 2))));
  }

  private static void addCounts(List<Oracle> all) {
    all.add(
        Oracle.counts(
            "poisson, small",
            Families.poisson(),
            1,
            0.5,
            3,
            at -> PoissonDistribution.of(exp(at[0]))));
    all.add(
        Oracle.counts(
            "poisson, large",
            Families.poisson(),
            1,
            4,
            70,
            at -> PoissonDistribution.of(exp(at[0]))));
    for (Link link : Link.values()) {
      all.add(
          Oracle.counts(
              "bernoulli " + link,
              Families.bernoulli(link),
              1,
              -0.4,
              1,
              at -> BinomialDistribution.of(1, probability(link, at[0]))));
      all.add(
          Oracle.counts(
              "binomial " + link,
              Families.binomial(link),
              40,
              -0.4,
              19,
              at -> BinomialDistribution.of(40, probability(link, at[0]))));
    }
    all.add(
        Oracle.counts(
            "negative binomial",
            Families.negativeBinomial(3),
            1,
            2,
            11,
            at -> PascalDistribution.of(3, 3 / (3 + exp(at[0])))));
  }

  private static void addOthers(List<Oracle> all) {
    all.add(
        Oracle.continuous(
            "exponential log",
            Families.exponential(),
            of(1),
            4,
            at -> ExponentialDistribution.of(exp(at[0]))));
    all.add(
        Oracle.continuous(
            "exponential canonical",
            Families.exponentialRate(),
            of(2),
            0.7,
            at -> ExponentialDistribution.of(1 / at[0])));
    all.add(
        Oracle.continuous("gamma, skewed", Families.gamma(0.5), of(1), 4, at -> gamma(at[0], 0.5)));
    all.add(
        Oracle.continuous("gamma, narrow", Families.gamma(40), of(1), 3.3, at -> gamma(at[0], 40)));
    all.add(
        Oracle.continuous(
            "gamma, dynamic shape",
            Families.gammaDynamicShape(),
            of(1, 1.5),
            4,
            at -> gamma(at[0], exp(at[1]))));
    all.add(
        Oracle.continuous(
            "custom",
            Families.custom(new LogisticNoise()),
            of(1),
            2.5,
            at -> LogisticDistribution.of(at[0], 1)));
    all.add(multinomial("categorical", Families.categorical(NAMES), 1, of(0, 1, 0)));
    all.add(multinomial("multinomial", Families.multinomial(NAMES), 200, of(100, 45, 55)));
  }

  static double[] of(double... numbers) {
    return numbers;
  }

  static GammaDistribution gamma(double logMean, double shape) {
    return GammaDistribution.of(shape, exp(logMean) / shape);
  }

  private static double probability(Link link, double signal) {
    return switch (link) {
      case LOGIT -> 1 / (1 + exp(-signal));
      case PROBIT -> STANDARD.cumulativeProbability(signal);
      case CLOGLOG -> -Math.expm1(-exp(signal));
    };
  }

  private static double share(double[] signal, int category) {
    return (category < 2 ? exp(signal[category]) : 1) / (1 + exp(signal[0]) + exp(signal[1]));
  }

  private static Oracle multinomial(String name, Family family, int trials, double[] y) {
    return new Oracle(
        name,
        family,
        trials,
        of(0.4, -0.3),
        y,
        true,
        (seen, at) -> {
          double log = LogGamma.value(trials + 1);
          for (int i = 0; i < 3; i++) {
            log += seen[i] * Math.log(share(at, i)) - LogGamma.value(seen[i] + 1);
          }
          return log;
        },
        (seen, at) ->
            BinomialDistribution.of(trials, share(at, 0)).cumulativeProbability(seen.intValue()),
        at -> trials * share(at, 0),
        (at, random) -> {
          double[] counts = new double[3];
          double first = share(at, 0);
          double second = first + share(at, 1);
          random.doubles(trials).forEach(u -> counts[u < first ? 0 : u < second ? 1 : 2]++);
          return counts;
        });
  }

  /** Standard deviations 2 and 1 with correlation 0.6, as a margin times a conditional. */
  private static Oracle bivariate() {
    Family family =
        Families.multivariateGaussian(List.of("a", "b"), new double[][] {{4, 1.2}, {1.2, 1}});
    return new Oracle(
        "multivariate gaussian",
        family,
        1,
        of(1, -1),
        of(2, -2),
        false,
        (seen, at) ->
            NormalDistribution.of(at[0], 2).logDensity(seen[0])
                + NormalDistribution.of(at[1] + 0.3 * (seen[0] - at[0]), 0.8).logDensity(seen[1]),
        (seen, at) -> NormalDistribution.of(at[0], 2).cumulativeProbability(seen),
        at -> at[0],
        (at, random) -> {
          double first = 2 * STANDARD.createSampler(random).sample();
          return of(
              at[0] + first, at[1] + 0.3 * first + 0.8 * STANDARD.createSampler(random).sample());
        });
  }
}
