package io.driftline.filter;

import java.util.Arrays;

/**
 * The two O(k²) passes over a {@link Packed} covariance. They take four rows at a time: rows are
 * short, so starting a loop costs about as much as running it.
 */
final class PackedKernels {
  private final int size;
  private final double cushion;

  PackedKernels(int size) {
    this(size, Math.ulp(1.0));
  }

  /** For a covariance that is rounded to this relative precision. */
  PackedKernels(int size, double ulp) {
    this.size = size;
    // Raising the diagonal by an update's worst rounding error keeps the matrix semi-definite.
    cushion = 1 + 2 * (size - 1) * ulp;
  }

  boolean isDense(Column x) {
    return 2 * x.count >= size;
  }

  /** Writes Cx. */
  void multiply(double[] state, Column x, double[] out) {
    if (!isDense(x)) {
      multiplySparsely(state, x, out);
      return;
    }
    multiply(state, size, x.dense, out);
  }

  /** Writes Cx, for the triangle that starts at {@code at}. */
  void multiply(double[] state, int at, double[] dense, double[] out) {
    int i = 0;
    for (int row = at; i < (size & 3); row += ++i) {
      double sum = state[row + i] * dense[i];
      for (int j = 0; j < i; j++) {
        sum += state[row + j] * dense[j];
        out[j] += state[row + j] * dense[i];
      }
      out[i] = sum;
    }
    for (; i < size; i += 4) {
      multiplyFourRows(state, at, i, dense, out);
    }
  }

  /** Adds {@code step} times u to the means, and takes {@code shrink} times uu' from C. */
  void update(double[] state, double[] u, double step, double shrink) {
    for (int i = 0; i < size; i++) {
      state[i] += step * u[i];
    }
    downdate(state, size, u, shrink);
  }

  /** Takes {@code shrink} times uu' from the triangle that starts at {@code at}. */
  void downdate(double[] state, int at, double[] u, double shrink) {
    int i = 0;
    for (int row = at; i < (size & 3); row += ++i) {
      double weight = shrink * u[i];
      for (int j = 0; j < i; j++) {
        state[row + j] -= weight * u[j];
      }
      lower(state, row + i, weight * u[i]);
    }
    for (; i < size; i += 4) {
      downdateFourRows(state, at, i, u, shrink);
    }
  }

  /** Raises the diagonal ahead of an update that is made elsewhere. */
  void cushion(double[] state) {
    for (int i = 0; i < size; i++) {
      lower(state, Packed.row(size, i) + i, 0);
    }
  }

  // For each nonzero, its row up to the diagonal and then its column below.
  private void multiplySparsely(double[] state, Column x, double[] out) {
    Arrays.fill(out, 0);
    for (int entry = 0; entry < x.count; entry++) {
      int index = x.indexes[entry];
      double value = x.values[entry];
      int at = Packed.row(size, index);
      for (int j = 0; j < index; j++) {
        out[j] += value * state[at + j];
      }
      at += index;
      for (int i = index; i < size; i++) {
        out[i] += value * state[at];
        at += i + 1;
      }
    }
  }

  private void multiplyFourRows(double[] state, int at, int i, double[] x, double[] out) {
    int a = Packed.row(at, i);
    int b = a + i + 1;
    int c = b + i + 2;
    int d = c + i + 3;
    double xa = x[i];
    double xb = x[i + 1];
    double xc = x[i + 2];
    double xd = x[i + 3];
    double ba = state[b + i];
    double ca = state[c + i];
    double cb = state[c + i + 1];
    double da = state[d + i];
    double db = state[d + i + 1];
    double dc = state[d + i + 2];
    double sumA = (state[a + i] * xa + ba * xb) + (ca * xc + da * xd);
    double sumB = (ba * xa + state[b + i + 1] * xb) + (cb * xc + db * xd);
    double sumC = (ca * xa + cb * xb) + (state[c + i + 2] * xc + dc * xd);
    double sumD = (da * xa + db * xb) + (dc * xc + state[d + i + 3] * xd);
    for (int j = 0; j < i; j++) {
      double other = x[j];
      sumA += state[a + j] * other;
      sumB += state[b + j] * other;
      sumC += state[c + j] * other;
      sumD += state[d + j] * other;
      out[j] += (state[a + j] * xa + state[b + j] * xb) + (state[c + j] * xc + state[d + j] * xd);
    }
    out[i] = sumA;
    out[i + 1] = sumB;
    out[i + 2] = sumC;
    out[i + 3] = sumD;
  }

  private void downdateFourRows(double[] state, int at, int i, double[] u, double shrink) {
    int a = Packed.row(at, i);
    int b = a + i + 1;
    int c = b + i + 2;
    int d = c + i + 3;
    double ua = u[i];
    double ub = u[i + 1];
    double uc = u[i + 2];
    double ud = u[i + 3];
    double weightA = shrink * ua;
    double weightB = shrink * ub;
    double weightC = shrink * uc;
    double weightD = shrink * ud;
    for (int j = 0; j < i; j++) {
      double other = u[j];
      state[a + j] -= weightA * other;
      state[b + j] -= weightB * other;
      state[c + j] -= weightC * other;
      state[d + j] -= weightD * other;
    }
    lower(state, a + i, weightA * ua);
    state[b + i] -= weightB * ua;
    lower(state, b + i + 1, weightB * ub);
    state[c + i] -= weightC * ua;
    state[c + i + 1] -= weightC * ub;
    lower(state, c + i + 2, weightC * uc);
    state[d + i] -= weightD * ua;
    state[d + i + 1] -= weightD * ub;
    state[d + i + 2] -= weightD * uc;
    lower(state, d + i + 3, weightD * ud);
  }

  private void lower(double[] state, int variance, double amount) {
    double rest = cushion * state[variance] - amount;
    state[variance] = rest < 0 ? 0 : rest;
  }
}
