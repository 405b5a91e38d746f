package io.driftline.learner;

import java.util.List;

/** A key's coefficients at one time: their posterior means and variances. */
public record Estimate(
    String key, long time, List<String> names, double[] mean, double[] variance) {}
