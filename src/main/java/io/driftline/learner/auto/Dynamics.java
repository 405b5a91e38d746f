package io.driftline.learner.auto;

/**
 * One guess at how a series moves. All variances are in a unit that each key learns.
 *
 * @param observation the variance of the observation noise
 * @param level the level's drift per step
 * @param slope the slope's drift per step
 * @param slopePrior the slope's variance at the start
 * @param cycle the cycle's noise per step
 * @param persistence the share of the cycle that survives a step
 * @param turn the cycle's angle per step; at 0 it is an AR(1) process
 * @param season the drift per step of a first harmonic
 * @param seasonPrior the variance of a first harmonic at the start
 * @param smoothness the power of its number by which a higher harmonic's prior variance is divided
 * @param regressor the drift per step of a regressor's typical effect
 */
record Dynamics(
    double observation,
    double level,
    double slope,
    double slopePrior,
    double cycle,
    double persistence,
    double turn,
    double season,
    double seasonPrior,
    double smoothness,
    double regressor) {

  /** The variance that one step adds to an observation, however well the past is known. */
  double innovation() {
    return observation + level + cycle + slope;
  }
}
