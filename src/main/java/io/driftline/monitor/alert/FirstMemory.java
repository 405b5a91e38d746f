package io.driftline.monitor.alert;

/**
 * What 0.1.0 stored for each entry of a response, less what is of no more use.
 *
 * @param flags those of {@link Excursion}, and one that says whether it was reported
 * @param largeError the size of the series' large incidents, with their sign
 */
record FirstMemory(
    float evidence,
    float expectedBefore,
    float flags,
    float events,
    float usualError,
    float largeError) {
  static final int SIZE = 8;

  private static final int REPORTED = 4;

  static FirstMemory of(float[] stored, int entry) {
    int at = entry * SIZE;
    return new FirstMemory(
        stored[at], stored[at + 1], stored[at + 2], stored[at + 3], stored[at + 4], stored[at + 6]);
  }

  /** The side of an incident that had its alert and is not over, or else 0. */
  int reportedSide() {
    int word = (int) flags;
    boolean ongoing = (word & REPORTED) != 0 && word / Excursion.FLAGS % (Excursion.QUIET + 1) > 0;
    return !ongoing ? 0 : (word & Excursion.UP) != 0 ? 1 : -1;
  }
}
