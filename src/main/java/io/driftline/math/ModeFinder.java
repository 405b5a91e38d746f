package io.driftline.math;

import java.util.function.DoubleUnaryOperator;

/** Finds a peak of a log density, and its width, without derivatives. For one thread. */
public final class ModeFinder {
  public double position;
  public double height;

  /** The standard deviation of the normal that has the peak's curvature. */
  public double width;

  private final DoubleUnaryOperator function;

  public ModeFinder(DoubleUnaryOperator function) {
    this.function = function;
  }

  /** Moves a stencil of three points uphill, and resizes it until it spans about one width. */
  public void find(double start, double firstWidth) {
    position = start;
    height = at(start);
    width = firstWidth;
    boolean enclosed = false;
    for (int i = 0; i < 200; i++) {
      double left = at(position - width);
      double right = at(position + width);
      double bend = 2 * height - left - right;
      if (Math.max(left, right) > height) {
        position += right > left ? width : -width;
        height = Math.max(left, right);
        width *= enclosed ? 1 : 2;
      } else if (bend > 4) {
        enclosed = true;
        width /= 2;
      } else if (bend < 0.1 && !enclosed) {
        width *= 3;
      } else {
        settle(left, right, Math.max(bend, 0.1));
        return;
      }
    }
  }

  private void settle(double left, double right, double bend) {
    double vertex = position + width * (right - left) / (2 * bend);
    double reached = at(vertex);
    if (reached > height) {
      position = vertex;
      height = reached;
    }
    width /= Math.sqrt(bend);
  }

  private double at(double x) {
    double value = function.applyAsDouble(x);
    return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
  }
}
