package io.driftline.io.infer;

/**
 * A period and its first harmonics, as lines in a spectrum: one for a sine wave, many for a spike.
 *
 * @param evidence minus the log of a bound on the chance that noise is as strong at these lines
 */
record Comb(double period, int harmonics, double evidence) {}
