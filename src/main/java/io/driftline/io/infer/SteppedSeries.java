package io.driftline.io.infer;

/**
 * One key's responses, one for each step of the clock.
 *
 * @param start the time of the first
 * @param values NaN for a step that has none
 */
record SteppedSeries(long start, double[] values) {}
