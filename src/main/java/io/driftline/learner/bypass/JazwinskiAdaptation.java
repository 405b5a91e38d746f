package io.driftline.learner.bypass;

/** Moves the drift towards the one under which the newest error was most likely. */
record JazwinskiAdaptation(double smoothing) implements Adaptation {
  private static final double FIRST_DRIFT = 1e-3;
  // Past this the filter already follows each observation, and more would never be forgotten.
  private static final double MOST_DRIFT = 100;

  @Override
  public String meaning() {
    return "skf";
  }

  @Override
  public double start(double[] state) {
    return FIRST_DRIFT;
  }

  @Override
  public void adapt(double[] state, double[] z, Innovation event) {
    if (event.exposure > 0) {
      double unexplained = event.error * event.error - event.carried - event.noise;
      double likeliest = Math.min(MOST_DRIFT, Math.max(0, unexplained / event.exposure));
      event.drift += event.trust * smoothing * (likeliest - event.drift);
    }
  }
}
