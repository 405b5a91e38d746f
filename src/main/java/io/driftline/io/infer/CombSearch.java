package io.driftline.io.infer;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the period whose harmonics stand out most from a spectrum. That is the fundamental: a
 * multiple of it adds empty lines, and a part of it misses full ones.
 */
final class CombSearch {
  /** Fewer cycles than this can be chance. */
  static final double FEWEST_CYCLES = 4.5;

  /** The shapes that are tried, from a wave to a spike, by their number of harmonics. */
  private static final int[] HARMONICS = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

  /** A comb with this many lines may have more than the scan counts. */
  private static final int SPIKE = 24;

  /** The evidence that more harmonics must add, for each unit of their log: they fit more noise. */
  private static final double PARSIMONY = 3;

  /** The evidence needed beyond the log of the series' length, which pays for the search. */
  private static final double MARGIN = 5;

  /** The trial frequencies to each bin of a comb's highest line, in the search. */
  private static final double COARSE = 3;

  /** The same, when a period is made exact. */
  private static final int FINE = 500;

  /** The share of a comb's lines that must be full. A square wave has every second one. */
  private static final double FULL_LINES = 0.4;

  /** The bins on each side of a line in which a wave that keeps its phase leaves only noise. */
  private static final int FLANK = 3;

  /**
   * How many times stronger than its flanks a lone line must be; several lines share the burden.
   */
  private static final double SHARPNESS = 20;

  /** A whole period fits as well if it loses less log likelihood than this: 3 standard errors. */
  private static final double WHOLE_LOSS = 4.5;

  /** Or if it is off by less than this many steps at the series' end. */
  private static final double WHOLE_DRIFT = 0.5;

  private final Spectrum spectrum;
  private Comb best = new Comb(0, 0, 0);

  private CombSearch(Spectrum spectrum) {
    this.spectrum = spectrum;
  }

  /** The strongest comb, unless noise could have made it. */
  static Optional<Comb> strongest(Spectrum spectrum) {
    CombSearch search = new CombSearch(spectrum);
    search.scan();
    if (search.best.evidence() < Math.log(spectrum.length()) + MARGIN) {
      return Optional.empty();
    }
    if (search.best.harmonics() >= SPIKE) {
      search.tryMultiples();
    }
    return Optional.of(search.exact()).filter(search::isSharp);
  }

  private void scan() {
    double length = spectrum.length();
    for (int harmonics : HARMONICS) {
      double spacing = 1 / (COARSE * harmonics * length);
      // Down from the highest frequency that the steps can show, so that it is among the trials.
      for (int i = 0; 0.5 / harmonics - i * spacing >= FEWEST_CYCLES / length; i++) {
        consider(1 / (0.5 / harmonics - i * spacing), harmonics);
      }
    }
  }

  /** The scan may have found only every n-th line of a rare spike. */
  private void tryMultiples() {
    Comb found = best;
    for (int n = 1; n * found.period() * FEWEST_CYCLES <= spectrum.length(); n++) {
      consider(n * found.period(), n * found.harmonics());
    }
  }

  private void consider(double period, int harmonics) {
    double frequency = 1 / period;
    double sum = 0;
    int lines = 0;
    for (int k = 1; k <= harmonics; k++) {
      double surprise = spectrum.surprise(k * frequency);
      if (!Double.isNaN(surprise)) {
        sum += surprise;
        lines++;
      }
    }
    // The first test only saves the logarithm.
    if (sum - lines > best.evidence()) {
      double mean = sum / lines;
      // Chernoff's bound for the mean of standard exponential variables.
      double evidence = lines * (mean - 1 - Math.log(mean)) - PARSIMONY * Math.log(harmonics);
      // A few strong lines among empty ones are separate periods, not their common multiple.
      if (evidence > best.evidence()
          && linesOver(mean / 2, frequency, harmonics) >= FULL_LINES * lines) {
        best = new Comb(period, harmonics, evidence);
      }
    }
  }

  private long linesOver(double surprise, double frequency, int harmonics) {
    return IntStream.rangeClosed(1, harmonics)
        .filter(k -> spectrum.surprise(k * frequency) > surprise)
        .count();
  }

  /** A cycle that wanders in phase, as sunspots and lynx do, spreads into the bins beside it. */
  private boolean isSharp(Comb comb) {
    double lines = 0;
    double flanks = 0;
    for (int k = 1; k <= comb.harmonics(); k++) {
      double frequency = k / comb.period();
      double noise = spectrum.noiseAt(frequency);
      lines += spectrum.power(frequency) / noise;
      for (int bins = 1; bins <= FLANK; bins++) {
        double offset = (double) bins / spectrum.length();
        flanks += (spectrum.power(frequency - offset) + spectrum.power(frequency + offset)) / noise;
      }
    }
    return lines >= SHARPNESS / comb.harmonics() * flanks / (2 * FLANK);
  }

  /** The best comb at the period of most power, or at the whole one that fits as well. */
  private Comb exact() {
    double rough = 1 / best.period();
    double[] noise = new double[best.harmonics()];
    Arrays.setAll(noise, k -> spectrum.noiseAt((k + 1) * rough));
    double spacing = 1.0 / FINE / noise.length / spectrum.length();
    double frequency = rough;
    double most = 0;
    for (int i = -FINE; i <= FINE; i++) {
      double trial = Math.min(0.5, rough + i * spacing);
      double power = power(trial, noise);
      if (power > most) {
        most = power;
        frequency = trial;
      }
    }
    double whole = Math.rint(1 / frequency);
    double drift = Math.abs(whole * frequency - 1) * spectrum.length();
    boolean isWhole = drift < WHOLE_DRIFT || most - power(1 / whole, noise) <= WHOLE_LOSS;
    return new Comb(isWhole ? whole : 1 / frequency, best.harmonics(), best.evidence());
  }

  private double power(double frequency, double[] noise) {
    double sum = 0;
    for (int k = 0; k < noise.length; k++) {
      sum += spectrum.power((k + 1) * frequency) / noise[k];
    }
    return sum;
  }
}
