package io.driftline.math;

import java.util.function.DoubleUnaryOperator;

/**
 * Integrates exp g(t) over the line, for a g that peaks near zero, by the cheapest of three rules
 * that passes its own check: Gauss-Hermite for a nearly Gaussian shape, the trapezoid rule for a
 * smooth one, and adaptive Clenshaw-Curtis panels for cliffs and long tails. The relative error is
 * mostly under 1e-6. A workspace for one thread.
 */
public final class Quadrature {
  private static final GaussHermite HERMITE = GaussHermite.of(7);
  private static final int PANEL = 16;
  private static final double[] FINE = clenshawCurtis(PANEL);
  private static final double[] COARSE = clenshawCurtis(PANEL / 2);
  private static final double[] POSITIONS = new double[PANEL + 1];
  private static final int CAPACITY = 2048;
  private static final double NEGLIGIBLE = 1e-10;
  private static final double LOG_NEGLIGIBLE = Math.log(NEGLIGIBLE);

  /** Where g is this large, rounding swamps its shape. */
  private static final double ROUNDING = 1e9;

  static {
    for (int i = 0; i <= PANEL; i++) {
      POSITIONS[i] = (1 - Math.cos(Math.PI * i / PANEL)) / 2;
    }
  }

  /** The rule last used: {@link #size} nodes, with weights that sum to {@link #total}. */
  public final double[] nodes = new double[CAPACITY];

  public final double[] weights = new double[CAPACITY];
  public int size;
  public double total;

  /** The moments of t under the normalised integrand. */
  public double mean;

  public double variance;

  private final DoubleUnaryOperator logIntegrand;
  private double peak;
  private int splitsLeft;

  public Quadrature(DoubleUnaryOperator logIntegrand) {
    this.logIntegrand = logIntegrand;
  }

  /** The log of the integral, given the peak's rough width as a standard deviation. */
  public double integrate(double width) {
    peak = logIntegrand.applyAsDouble(0);
    if (!(Math.abs(peak) < ROUNDING)) {
      // Its Gaussian approximation is all that is known.
      size = 0;
      add(-width, width * Math.sqrt(Math.PI / 2));
      add(width, width * Math.sqrt(Math.PI / 2));
    } else if (!hermite(width) && !trapezoid(0.6 * width)) {
      panels(width, 0);
    }
    return summarise();
  }

  /**
   * The same, where zero and the width only roughly describe the peak, which Gauss-Hermite's check
   * relies on.
   *
   * @param otherPeak the position of a second, lower peak; zero if there is none
   */
  public double integrateRoughly(double width, double otherPeak) {
    peak = logIntegrand.applyAsDouble(0);
    if (!(Math.abs(peak) < ROUNDING)) {
      return integrate(width);
    }
    if (otherPeak != 0 || !trapezoid(0.6 * width)) {
      panels(width, otherPeak);
    }
    return summarise();
  }

  private double summarise() {
    total = 0;
    double first = 0;
    for (int i = 0; i < size; i++) {
      total += weights[i];
      first += weights[i] * nodes[i];
    }
    mean = first / total;
    double second = 0;
    for (int i = 0; i < size; i++) {
      second += weights[i] * (nodes[i] - mean) * (nodes[i] - mean);
    }
    variance = second / total;
    return peak + Math.log(total);
  }

  private boolean hermite(double width) {
    double outer = HERMITE.nodes[6];
    double left = departure(-outer, width);
    double right = departure(outer, width);
    if (!(Math.abs(right - left) < 0.9 && Math.abs(right + left) < 0.25)) {
      return false;
    }
    size = 0;
    double unit = width * Math.sqrt(2 * Math.PI);
    for (int i = 0; i < 7; i++) {
      double z = HERMITE.nodes[i];
      double ratio = i == 3 ? 1 : Math.exp(i == 0 ? left : i == 6 ? right : departure(z, width));
      add(z * width, unit * HERMITE.weights[i] * ratio);
    }
    return true;
  }

  /** How far g is above its Gaussian approximation. */
  private double departure(double z, double width) {
    return logIntegrand.applyAsDouble(z * width) - peak + 0.5 * z * z;
  }

  /** Its error is about the square of that with twice the step, which the odd nodes reveal. */
  private boolean trapezoid(double step) {
    size = 0;
    add(0, step);
    double sum = 1;
    double alternating = 1;
    double alternatingMoment = 0;
    for (int side = -1; side <= 1; side += 2) {
      double log = 0;
      double fall = 0;
      for (int i = 1; log > LOG_NEGLIGIBLE; i++) {
        double nextFall = log - (logIntegrand.applyAsDouble(side * i * step) - peak);
        // A Gaussian bends by 0.36 in a step. Much more is a cliff, which matters less far down.
        if (i > 48 || !(nextFall - fall < (i == 1 ? 1.5 : 0.7) + 0.5 * Math.abs(log))) {
          return false;
        }
        fall = nextFall;
        log -= fall;
        double height = Math.exp(log);
        add(side * i * step, height * step);
        double signed = i % 2 == 0 ? height : -height;
        sum += height;
        alternating += signed;
        alternatingMoment += signed * side * i;
      }
    }
    return Math.abs(alternating) + 0.2 * Math.abs(alternatingMoment) < 1e-3 * sum;
  }

  private void panels(double width, double otherPeak) {
    size = 0;
    total = 0;
    for (int side = -1; side <= 1; side += 2) {
      splitsLeft = 36;
      double from = 0;
      double to = 2 * side * width;
      for (int doubling = 0; doubling < 22; doubling++) {
        panel(from, to);
        if (height(to) * Math.abs(to) <= NEGLIGIBLE * total && side * (to - otherPeak) > 0) {
          break;
        }
        from = to;
        to *= doubling < 6 ? 2 : 8;
      }
    }
  }

  /** The rule includes both ends, so a cliff cannot hide between the last node and the edge. */
  private void panel(double from, double to) {
    double length = Math.abs(to - from);
    double fine = 0;
    double coarse = 0;
    for (int i = 0; i <= PANEL; i++) {
      double t = from + (to - from) * POSITIONS[i];
      double area = height(t) * length;
      add(t, FINE[i] * area);
      fine += FINE[i] * area;
      coarse += i % 2 == 0 ? COARSE[i / 2] * area : 0;
    }
    if (Math.abs(fine - coarse) > 2e-7 * (total + fine) && splitsLeft > 0) {
      splitsLeft--;
      size -= PANEL + 1;
      panel(from, (from + to) / 2);
      panel((from + to) / 2, to);
    } else {
      total += fine;
    }
  }

  private double height(double t) {
    double log = logIntegrand.applyAsDouble(t) - peak;
    return log > -700 ? Math.exp(Math.min(log, 300)) : 0;
  }

  private void add(double node, double weight) {
    nodes[size] = node;
    weights[size++] = weight;
  }

  /** The weights for that many intervals on [0, 1]. */
  private static double[] clenshawCurtis(int intervals) {
    double[] weights = new double[intervals + 1];
    for (int i = 0; i <= intervals; i++) {
      double sum = 1;
      for (int j = 1; 2 * j <= intervals; j++) {
        double share = 2 * j == intervals ? 1 : 2;
        sum -= share * Math.cos(2 * Math.PI * i * j / intervals) / (4 * j * j - 1);
      }
      weights[i] = sum / intervals * (i == 0 || i == intervals ? 0.5 : 1);
    }
    return weights;
  }
}
