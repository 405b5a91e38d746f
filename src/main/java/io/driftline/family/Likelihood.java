package io.driftline.family;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A distribution of your own for one number, given one signal, link included. {@link
 * Families#custom} makes a family of it, with the taylor, laplace and moments updates.
 *
 * <p>It must be immutable. Where a method throws IllegalArgumentException or ArithmeticException,
 * or returns NaN, that signal counts as impossible. A signal of zero should be possible.
 */
public interface Likelihood extends Serializable {
  /** The log density or mass of y, with its constant. */
  double logDensity(double y, double signal);

  /** P(Y ≤ y). */
  double cdf(double y, double signal);

  /** E[Y]. */
  double mean(double signal);

  /** The values that y can take. Others are rejected before they get here. */
  default Support support() {
    return Support.REAL;
  }

  /** Why a y within the support still cannot be used, or null if it can. */
  default @Nullable String objection(double y) {
    return null;
  }

  /** Names the meaning of the signal. Stored state is tied to it. */
  default String name() {
    return getClass().getName();
  }

  /** P(Y &gt; y). Override it to keep scores accurate beyond seven standard deviations. */
  default double survival(double y, double signal) {
    return 1 - cdf(y, signal);
  }

  /**
   * The derivative of the log density in the signal. The default takes differences, which suits a
   * density that changes little when the signal moves by 0.001.
   */
  default double gradient(double y, double signal) {
    double step = 1e-5;
    return (logDensity(y, signal + step) - logDensity(y, signal - step)) / (2 * step);
  }

  /** Minus the second derivative, or its expectation. The default takes differences. */
  default double curvature(double y, double signal) {
    double step = 1e-3;
    return (gradient(y, signal - step) - gradient(y, signal + step)) / (2 * step);
  }
}
