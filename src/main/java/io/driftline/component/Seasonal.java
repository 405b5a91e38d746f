package io.driftline.component;

import io.driftline.Internal;
import io.driftline.filter.Column;
import io.driftline.filter.Covariance;
import io.driftline.filter.Discretisation;
import io.driftline.filter.Evolution;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A repeating pattern as a sum of harmonics, each a pair of coefficients that rotates.
 *
 * <p>A harmonic at half the period has one coefficient, which changes sign each step. In continuous
 * time it changes sign half-way between steps, and the memory holds its phase from the last one.
 */
@Internal
public record Seasonal(double period, int harmonics, boolean continuous) implements Component {
  // Six weekly harmonics of hourly data stop just short of the daily one.
  private static final int USUAL_HARMONICS = 6;

  public Seasonal {
    if (!(period >= 2 && Double.isFinite(period))) {
      throw new IllegalArgumentException("a period must be at least 2 steps, but is " + period);
    }
    if (harmonics < 1 || harmonics > period / 2) {
      throw new IllegalArgumentException(
          "a period of " + text(period) + " has from 1 to " + (long) (period / 2) + " harmonics");
    }
  }

  /** The number of harmonics when none is asked for. */
  public static int usualHarmonics(double period) {
    return (int) Math.min(USUAL_HARMONICS, period / 2);
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      names.add("season" + text(period) + (i % 2 == 0 ? ".cos" : ".sin") + (i / 2 + 1));
    }
    return names;
  }

  @Override
  public int size() {
    return alternates() ? 2 * harmonics - 1 : 2 * harmonics;
  }

  @Override
  public String meaning(int coefficient) {
    return "seasonal";
  }

  @Override
  public double priorVariance(int coefficient) {
    return 0.25 / harmonics;
  }

  @Override
  public double noiseShare(int coefficient) {
    return 0.1 / (period * harmonics);
  }

  @Override
  public double[] initialMemory() {
    return new double[keepsPhase() ? 1 : 0];
  }

  @Override
  public Component onClock(boolean continuous) {
    return new Seasonal(period, harmonics, continuous);
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    for (int i = 0; i < harmonics; i++) {
      boolean phased = i == harmonics - 1 && keepsPhase();
      column.add(place.at() + 2 * i, phased ? Math.cos(Math.PI * state[place.memory()]) : 1);
    }
  }

  @Override
  public Motion newMotion(Place place, Covariance noise, Evolution evolution) {
    return new Rotation(this, place, noise, evolution);
  }

  private boolean alternates() {
    return 2.0 * harmonics == period;
  }

  private boolean keepsPhase() {
    return continuous && alternates();
  }

  private static String text(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private double angle(int pair, double steps) {
    return 2 * Math.PI * Math.IEEEremainder((pair + 1) * steps, period) / period;
  }

  // Noise that is the same in every direction of a pair is unchanged by its rotation.
  private @Nullable Discretisation flowIfUneven(Covariance noise) {
    int n = size();
    boolean even = noise.isDiagonal();
    for (int i = 1; i < n; i += 2) {
      even &= noise.get(i, i) == noise.get(i - 1, i - 1);
    }
    if (even) {
      return null;
    }
    double[] matrix = new double[n * n];
    matrix[n * n - 1] = continuous ? 0 : -1;
    for (int i = 0; i + 1 < n; i += 2) {
      double angle = angle(i / 2, 1);
      matrix[i * n + i] = continuous ? 0 : Math.cos(angle);
      matrix[i * n + i + 1] = continuous ? angle : Math.sin(angle);
      matrix[(i + 1) * n + i] = -matrix[i * n + i + 1];
      matrix[(i + 1) * n + i + 1] = matrix[i * n + i];
    }
    return new Discretisation(matrix, noise, continuous);
  }

  private static final class Rotation implements Motion {
    private final Seasonal season;
    private final Place place;
    private final Covariance noise;
    private final Evolution evolution;
    private final @Nullable Discretisation unevenNoise;
    private final double[] cos;
    private final double[] sin;
    private double elapsed = Double.NaN;

    Rotation(Seasonal season, Place place, Covariance noise, Evolution evolution) {
      this.season = season;
      this.place = place;
      this.noise = noise;
      this.evolution = evolution;
      unevenNoise = season.flowIfUneven(noise);
      cos = new double[season.size() / 2];
      sin = new double[cos.length];
    }

    @Override
    public void advance(
        double[] state, double[] values, double steps, double localSteps, double scale) {
      if (localSteps != elapsed) {
        elapsed = localSteps;
        for (int pair = 0; pair < cos.length; pair++) {
          double angle = season.angle(pair, localSteps);
          cos[pair] = Math.cos(angle);
          sin[pair] = Math.sin(angle);
        }
      }
      int at = place.at();
      for (int pair = 0; pair < cos.length; pair++) {
        evolution.transformPair(state, at + 2 * pair, cos[pair], sin[pair], -sin[pair], cos[pair]);
      }
      if (season.alternates()) {
        alternate(state, localSteps);
      }
      if (unevenNoise == null) {
        evolution.add(state, at, noise, steps * scale);
      } else {
        unevenNoise.elapse(steps);
        evolution.add(state, at, noise.size(), unevenNoise.noise(), scale);
      }
    }

    private void alternate(double[] state, double localSteps) {
      double phase = season.continuous ? state[place.memory()] + localSteps : localSteps;
      long changes = Math.round(phase);
      if (season.continuous) {
        state[place.memory()] = phase - (double) changes;
      }
      if ((changes & 1) != 0) {
        evolution.transformOne(state, place.at() + 2 * cos.length, -1);
      }
    }
  }
}
