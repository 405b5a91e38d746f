package io.driftline.bandit;

import io.driftline.Internal;

/** An arm, the probability with which it was chosen, and the values of the fields for that arm. */
@Internal
public record Choice(String arm, double probability, double[] values) {}
