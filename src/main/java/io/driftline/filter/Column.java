package io.driftline.filter;

/** One column of X, holding only its nonzero entries, with its offset. A reusable buffer. */
public final class Column {
  final int[] indexes;
  final double[] values;
  final double[] dense;
  int count;

  /** Changes whenever the column does. */
  long version;

  double offset;
  double offsetVariance;

  /** An empty column for a state of {@code size} coefficients. */
  public Column(int size) {
    indexes = new int[size];
    values = new double[size];
    dense = new double[size];
  }

  public void clear() {
    keep(0);
  }

  /** Drops the offset and all but the first entries. */
  public void keep(int entries) {
    for (int entry = entries; entry < count; entry++) {
      dense[indexes[entry]] = 0;
    }
    count = entries;
    version++;
    offset = 0;
    offsetVariance = 0;
  }

  /** Appends an entry; indexes must increase. Zero and NaN, an unknown value, are left out. */
  public void add(int index, double value) {
    if (Math.abs(value) > 0) {
      version++;
      dense[index] = value;
      indexes[count] = index;
      values[count++] = value;
    }
  }

  /** Adds to the signal an amount that is independent of the coefficients. */
  public void addOffset(double mean, double variance) {
    version++;
    offset += mean;
    offsetVariance += variance;
  }

  /** The number of nonzero entries. */
  public int count() {
    return count;
  }

  /** The coefficient that an entry multiplies. */
  public int index(int entry) {
    return indexes[entry];
  }

  public double value(int entry) {
    return values[entry];
  }

  /** What multiplies a coefficient; zero if it has no entry. */
  public double multiplier(int coefficient) {
    return dense[coefficient];
  }

  public double offset() {
    return offset;
  }

  /** The signal x'θ plus the offset, for the θ with which this array starts. */
  public double signal(double[] coefficients) {
    double sum = offset;
    for (int entry = 0; entry < count; entry++) {
      sum += values[entry] * coefficients[indexes[entry]];
    }
    return sum;
  }
}
