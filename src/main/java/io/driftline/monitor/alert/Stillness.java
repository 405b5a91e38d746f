package io.driftline.monitor.alert;

/**
 * Watches for a key that stands still, as a count of replicas or an availability does. It has no
 * noise to compare a move with, so a small move is news if it lasts, and only then.
 */
final class Stillness {
  /** The events in a row that make a move last. */
  static final int LASTING = 3;

  // A key stands still if, over at least this many events, less than this share of them moved.
  private static final int LEAST_EVENTS = 24;
  private static final double MOST_MOVES = 0.02;
  // A small move is one count, or at most this share of the value.
  private static final double SMALL = 0.05;
  // A first sale within this many events is a launch, and no incident.
  private static final int LAUNCH = 60;

  // The last value; in a still key, the one that it stands at.
  private final int last;
  private final int moves;
  private final int eventsOff;

  /** Where the key stood before the event last noted. */
  double stood;

  /** Whether that event is still there. */
  boolean same;

  /** Whether it is a small move of a still key, which may yet pass. */
  boolean wobbles;

  /** Whether it shows that a still key has moved for good. */
  boolean moved;

  /** Whether it is the first value of a young key that is not zero. */
  boolean launched;

  Stillness(MemoryPlan plan) {
    last = plan.take(2);
    moves = plan.take(1);
    eventsOff = plan.take(1);
  }

  void begin(float[] memory, double y) {
    MemoryPlan.putLevel(memory, last, y);
  }

  boolean isStill(float[] memory, int events) {
    return events > LEAST_EVENTS && memory[moves] < MOST_MOVES;
  }

  /** The age counts the events before this memory began, too. */
  void note(float[] memory, Sample sample, Scales scales, int age) {
    double y = sample.y;
    stood = MemoryPlan.level(memory, last);
    same = MemoryPlan.isLevel(memory, last, y);
    boolean still = isStill(memory, scales.events);
    double size = Math.abs(y - stood);
    // Falling to zero is never small.
    boolean small = same || size <= SMALL * Math.abs(stood) || (size == 1 && y != 0);
    boolean foreseen = memory[eventsOff] == 0 && Math.abs(sample.error()) < size / 2;
    launched = age < LAUNCH && memory[moves] == 0 && stood == 0 && !same;
    wobbles = still && small;
    int move = same || memory[eventsOff] > 0 ? 0 : 1;
    memory[moves] = MemoryPlan.narrow(memory[moves] + scales.weight * (move - memory[moves]));
    memory[eventsOff] = still && small && !same && !foreseen ? memory[eventsOff] + 1 : 0;
    moved = memory[eventsOff] >= LASTING;
    if (moved || memory[eventsOff] == 0) {
      MemoryPlan.putLevel(memory, last, y);
      memory[eventsOff] = 0;
    }
  }
}
