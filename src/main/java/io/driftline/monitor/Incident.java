package io.driftline.monitor;

/** The evidence for a shift, and the incident that a series is in, if any. A reusable buffer. */
final class Incident {
  /** The floats that it takes in a key's memory. */
  static final int SIZE = 3;

  /** The ordinary events after which an incident is over. */
  static final int QUIET = 12;

  private static final int UP = 1;
  private static final int SHIFTED = 2;
  private static final int REPORTED = 4;
  private static final int FLAGS = 8;

  /** Whether this incident has had its alert. */
  boolean reported;

  // The log Bayes factor of the likeliest recent shift against none; negative for a shift down.
  private double evidence;
  private double expectedBefore;
  private int side;
  private boolean shifted;
  private int countdown;

  void load(float[] memory, int at) {
    evidence = memory[at];
    expectedBefore = memory[at + 1];
    int word = (int) memory[at + 2];
    side = (word & UP) != 0 ? 1 : -1;
    shifted = (word & SHIFTED) != 0;
    reported = (word & REPORTED) != 0;
    countdown = word / FLAGS;
  }

  void store(float[] memory, int at) {
    memory[at] = (float) evidence;
    memory[at + 1] = (float) expectedBefore;
    memory[at + 2] =
        countdown * FLAGS
            + (side > 0 ? UP : 0)
            + (shifted ? SHIFTED : 0)
            + (reported ? REPORTED : 0);
  }

  /** Adds a score, and returns the log Bayes factor of a shift of this size to the score's side. */
  double weigh(double score, double shift) {
    double pull = score * shift;
    double toll = shift * shift / 2;
    double up = Math.max(0, Math.max(0, evidence) + pull - toll);
    double down = Math.max(0, Math.max(0, -evidence) - pull - toll);
    evidence = up > down ? up : -down;
    return pull > 0 ? up : down;
  }

  /** Whether it has been reported, and no ordinary event has come since. */
  boolean isOngoing() {
    return reported && countdown == QUIET;
  }

  /** Whether the series is back where it was before an incident that is still recent. */
  boolean endsAt(double y, double expected, int newSide) {
    return countdown > 0
        && newSide != side
        && Math.abs(y - expectedBefore) < Math.abs(y - expected) / 2;
  }

  /** Notes an outlier or a shift. Returns whether it begins a new incident. */
  boolean enter(int newSide, boolean shift, double expected) {
    boolean continues = newSide == side && (shift ? countdown > 0 : countdown == QUIET);
    if (!continues) {
      side = newSide;
      expectedBefore = expected;
      shifted = false;
      reported = false;
    }
    if (shift) {
      shifted = true;
      evidence = 0;
    }
    countdown = QUIET;
    return !continues;
  }

  /** Notes an event that is neither. */
  void pass(int newSide, boolean unusual) {
    if (countdown > 0) {
      countdown = unusual && newSide == side ? QUIET : countdown - 1;
    }
  }

  /** Returns whether the incident was a shift. */
  boolean close() {
    countdown = 0;
    evidence = 0;
    return shifted;
  }
}
