package io.driftline.io.infer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * A periodogram as a multiple of the noise at neighbouring frequencies. A period makes narrow lines
 * in it; autocorrelation and cycles that lose their phase make broad hills, which divide out.
 *
 * <p>Frequencies are in cycles per step. A bin is one cycle over the whole series.
 */
final class Spectrum {
  /** The least number of points to a bin, so that a line's top can be interpolated. */
  private static final int OVERSAMPLING = 4;

  /** The bins on each side whose median is the noise. */
  private static final int NEIGHBOURS = 16;

  /** A side with fewer bins than this says too little. */
  private static final int FEWEST_NEIGHBOURS = 3;

  /** The degrees of freedom of that noise estimate, in bins: a median is worth less than a mean. */
  private static final double NOISE_DEGREES = 12;

  /** The least noise, as a share of the mean power, so that rounding errors make no lines. */
  private static final double LEAST_NOISE = 1e-4;

  private final double[] series;
  private final int size;
  private final double[][] transform;
  private final boolean[] masked;
  private final double[] noise;
  private final double[] surprises;

  /** Of a centred series with NaN for missing steps, leaving out the known bands. */
  Spectrum(double[] series, List<Band> known) {
    this.series = series;
    size = 2 * Integer.highestOneBit(OVERSAMPLING * series.length - 1);
    transform = new double[2][size];
    for (int t = 0; t < series.length; t++) {
      transform[0][t] = Double.isNaN(series[t]) ? 0 : series[t];
    }
    FastFourierTransformer.transformInPlace(
        transform, DftNormalization.STANDARD, TransformType.FORWARD);
    double[] power = new double[size / 2 + 1];
    Arrays.setAll(
        power, i -> transform[0][i] * transform[0][i] + transform[1][i] * transform[1][i]);
    masked = new boolean[power.length];
    for (Band band : known) {
      int from = (int) Math.max(0, Math.round((band.centre() - band.halfWidth()) * size));
      int to = (int) Math.min(size / 2, Math.round((band.centre() + band.halfWidth()) * size));
      Arrays.fill(masked, from, to + 1, true);
    }
    noise = noise(power);
    surprises = new double[power.length];
    Arrays.setAll(
        surprises,
        i ->
            masked[i]
                ? Double.NaN
                : NOISE_DEGREES * Math.log1p(power[i] / noise[i] / NOISE_DEGREES));
  }

  int length() {
    return series.length;
  }

  /** Minus the log of the chance that noise is this strong here; NaN in a known band. */
  double surprise(double frequency) {
    return surprises[nearest(frequency)];
  }

  /** The power itself, by a parabola through the nearest points. */
  double power(double frequency) {
    int i = (int) Math.round(frequency * size);
    double offset = frequency * size - i;
    double below = powerAt(i - 1);
    double at = powerAt(i);
    double above = powerAt(i + 1);
    return at + offset * (above - below + offset * (above - 2 * at + below)) / 2;
  }

  /** The power that noise has here; infinite in a known band. */
  double noiseAt(double frequency) {
    int i = nearest(frequency);
    return masked[i] ? Double.POSITIVE_INFINITY : noise[i];
  }

  /** The series with the same noise at all frequencies, and nothing in the known bands. */
  double[] whitened() {
    double[][] scaled = new double[2][size];
    for (int i = 0; i < size; i++) {
      int mirrored = Math.min(i, size - i);
      double gain = masked[mirrored] ? 0 : 1 / Math.sqrt(noise[mirrored]);
      scaled[0][i] = gain * transform[0][i];
      scaled[1][i] = gain * transform[1][i];
    }
    FastFourierTransformer.transformInPlace(
        scaled, DftNormalization.STANDARD, TransformType.INVERSE);
    double[] white = new double[series.length];
    Arrays.setAll(white, t -> Double.isNaN(series[t]) ? Double.NaN : scaled[0][t]);
    return white;
  }

  private int nearest(double frequency) {
    return Math.min(size / 2, (int) (frequency * size + 0.5));
  }

  private double powerAt(int point) {
    int i = Math.floorMod(point, size);
    return transform[0][i] * transform[0][i] + transform[1][i] * transform[1][i];
  }

  /** The higher of the two sides' levels, so that the flank of a hill is not taken for a line. */
  private double[] noise(double[] power) {
    double pointsPerBin = (double) size / series.length;
    int[] open =
        IntStream.rangeClosed(1, series.length / 2)
            .map(bin -> (int) (bin * pointsPerBin))
            .filter(i -> !masked[i])
            .toArray();
    double[] bins = Arrays.stream(open).mapToDouble(i -> power[i]).toArray();
    double least = LEAST_NOISE * Arrays.stream(power).average().orElseThrow();
    double[] levels = new double[power.length];
    Arrays.fill(levels, Double.POSITIVE_INFINITY);
    int from = 0;
    for (int bin = 0; bin < open.length; bin++) {
      // The next bin on each side still belongs to the line.
      double side =
          Math.max(
              median(bins, bin - 1 - NEIGHBOURS, bin - 1),
              median(bins, bin + 2, bin + 2 + NEIGHBOURS));
      int to = bin + 1 < open.length ? (open[bin] + open[bin + 1] + 1) / 2 : power.length;
      if (side >= 0 && least > 0) {
        // The median of an exponential distribution is ln 2 of its mean.
        Arrays.fill(levels, from, to, Math.max(least, side / Math.log(2)));
      }
      from = to;
    }
    return levels;
  }

  /** Negative if too few of the range's values exist. */
  private static double median(double[] values, int from, int to) {
    int start = Math.max(0, from);
    int count = Math.min(values.length, to) - start;
    if (count < FEWEST_NEIGHBOURS) {
      return -1;
    }
    double[] sorted = Arrays.copyOfRange(values, start, start + count);
    Arrays.sort(sorted);
    return (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }
}
