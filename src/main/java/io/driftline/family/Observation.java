package io.driftline.family;

import io.driftline.Internal;

/** One event's response as a family sees it. A reusable buffer. */
@Internal
public final class Observation {
  /** The response's entries; NaN where one is missing. */
  public final double[] y;

  /** Trials of a binomial. A multinomial takes the sum of {@link #y}, and this if y is missing. */
  public double trials = 1;

  /** The power to which the likelihood is raised; positive. */
  public double weight = 1;

  public Observation(int size) {
    y = new double[size];
  }

  /** The sum of the counts; the stated trials where the counts are missing. */
  public double total() {
    double sum = 0;
    for (double count : y) {
      sum += count;
    }
    return Double.isNaN(sum) ? trials : sum;
  }
}
