package io.driftline.monitor.alert;

/**
 * The evidence for a shift, and the run of outliers or the shift that the model is absorbing, if
 * any. A reusable buffer.
 */
final class Excursion {
  /** The ordinary events after which an excursion is over. */
  static final int QUIET = 12;

  /** The events after a shift in which the size of the errors is in doubt. */
  private static final int UNSETTLED = 50;

  /** A score beyond this keeps an excursion going, or ends it from the other side. */
  static final double UNUSUAL = 2.5;

  static final int UP = 1;
  private static final int SHIFTED = 2;
  // The third bit is that of FirstMemory.reportedSide, and is no longer set.
  static final int FLAGS = 8;

  private final int at;

  // The log Bayes factor of the likeliest recent shift against none; negative for a shift down.
  private double evidence;
  private double expectedBefore;
  private int side;
  private boolean shifted;
  private int countdown;
  private int unsettled;
  // Whether, before this event, the model still seemed to trail the excursion.
  private boolean lagging;

  Excursion(MemoryPlan plan) {
    at = plan.take(4);
  }

  void resume(float[] memory, FirstMemory first) {
    memory[at] = first.evidence();
    memory[at + 1] = first.flags();
    MemoryPlan.putLevel(memory, at + 2, first.expectedBefore());
  }

  void load(float[] memory) {
    evidence = memory[at];
    int word = (int) memory[at + 1];
    expectedBefore = MemoryPlan.level(memory, at + 2);
    side = (word & UP) != 0 ? 1 : -1;
    shifted = (word & SHIFTED) != 0;
    countdown = word / FLAGS % (QUIET + 1);
    unsettled = word / FLAGS / (QUIET + 1);
  }

  void store(float[] memory) {
    memory[at] = (float) evidence;
    memory[at + 1] =
        (unsettled * (QUIET + 1) + countdown) * FLAGS
            + (side > 0 ? UP : 0)
            + (shifted ? SHIFTED : 0);
    MemoryPlan.putLevel(memory, at + 2, expectedBefore);
  }

  /** Adds a score, and returns the log Bayes factor of a shift of this size to the score's side. */
  double weigh(double score, double shift) {
    lagging = side * evidence > 0;
    double pull = score * shift;
    double toll = shift * shift / 2;
    double up = Math.max(0, Math.max(0, evidence) + pull - toll);
    double down = Math.max(0, Math.max(0, -evidence) - pull - toll);
    evidence = up > down ? up : -down;
    return pull > 0 ? up : down;
  }

  boolean followsShift() {
    return unsettled > 0;
  }

  /** Whether the series is back where it was before an excursion that is still recent. */
  boolean endsAt(double y, double expected, int newSide) {
    return countdown > 0
        && newSide != side
        && Math.abs(y - expectedBefore) < Math.abs(y - expected) / 2;
  }

  /** Notes an outlier or a shift. */
  void enter(int newSide, boolean shift, double expected) {
    boolean linked = shift || countdown == QUIET || (shifted && lagging);
    boolean continues = newSide == side && countdown > 0 && linked;
    if (!continues) {
      side = newSide;
      expectedBefore = expected;
      shifted = false;
    }
    if (shift) {
      shifted = true;
      unsettled = UNSETTLED;
      evidence = 0;
    }
    countdown = QUIET;
  }

  /** Notes an event that is neither. */
  void pass(double score) {
    boolean unusual = side * score > UNUSUAL;
    unsettled = Math.max(0, unsettled - 1);
    if (countdown == QUIET && !shifted && !unusual) {
      // Had the outlier begun a shift, this event would have been far out too.
      evidence = 0;
    }
    if (countdown > 0) {
      int next = shifted && side * evidence > 0 ? QUIET - 1 : countdown - 1;
      countdown = unusual ? QUIET : next;
    }
  }

  /** Returns whether the excursion was a shift. */
  boolean close() {
    countdown = 0;
    evidence = 0;
    return shifted;
  }
}
