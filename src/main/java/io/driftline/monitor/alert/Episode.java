package io.driftline.monitor.alert;

import static io.driftline.monitor.alert.MemoryPlan.narrow;

/**
 * One spell of trouble, from its first news until the values are back or their new level is normal.
 * It has at most one alert. Positions are departures from the key's {@link UsualValue}, because the
 * forecast soon follows the trouble.
 */
final class Episode {
  // Once it has been this many events away, an ordinary event in between does not bring it back.
  private static final int LASTING = 3;
  // A score beyond this, on the other side, is the model's surprise at a return.
  private static final double RETURN_SCORE = 3;
  // It has grown much at this many times the size last reported.
  private static final double GROWN = 3;
  // Its level is the mean of about this many events.
  private static final double LEVEL_EVENTS = 8;
  // The level before a new one is remembered for this many times as long as that took to settle.
  private static final int REMEMBERED = 5;

  private static final int AWAY = 1;
  private static final int REPORTED = 2;
  private static final int SETTLED = 4;
  // Muting has kept back its alert.
  private static final int HELD = 8;
  // It only undoes the episode before it.
  private static final int RECOVERY = 16;

  private final Pace pace;
  // Its first size, with its sign; zero once it is over. The rest stays until the next begins.
  private final int size;
  private final int origin;
  private final int level;
  private final int reportedSize;
  private final int age;
  private final int sinceAway;
  private final int sinceSurprise;
  private final int flags;

  Episode(Pace pace, MemoryPlan plan) {
    this.pace = pace;
    size = plan.take(1);
    origin = plan.take(1);
    level = plan.take(1);
    reportedSize = plan.take(1);
    age = plan.take(1);
    sinceAway = plan.take(1);
    sinceSurprise = plan.take(1);
    flags = plan.take(1);
  }

  /** 1 if it is up, -1 if it is down, and 0 if there is none. */
  int side(float[] memory) {
    return (int) Math.signum(memory[size]);
  }

  boolean isReported(float[] memory) {
    return side(memory) != 0 && has(memory, REPORTED);
  }

  /** Whether it has had its alert, and is not yet normal. */
  boolean isIncident(float[] memory) {
    return isReported(memory) && !has(memory, SETTLED);
  }

  boolean isLasting(float[] memory) {
    return side(memory) != 0 && has(memory, AWAY) && memory[age] >= LASTING;
  }

  boolean awaitsAlert(float[] memory) {
    return side(memory) != 0 && !has(memory, REPORTED | SETTLED | RECOVERY);
  }

  /** Whether muting kept back its alert, and it is still going on. */
  boolean isOverdue(float[] memory) {
    return awaitsAlert(memory) && has(memory, HELD) && isLasting(memory) && memory[sinceAway] == 0;
  }

  /** Whether a new level became normal not long ago. */
  boolean followsNewLevel(float[] memory) {
    return has(memory, SETTLED) && memory[age] < REMEMBERED * pace.settled();
  }

  /** Where the series would have been. */
  double origin(float[] memory) {
    return memory[origin];
  }

  /** Where its last events have lain. */
  double level(float[] memory) {
    return memory[level];
  }

  /**
   * Begins one.
   *
   * @param lasting whether it has been going on for some events already
   */
  void begin(float[] memory, double signedSize, double from, boolean lasting) {
    double undone = -signedSize / memory[level];
    boolean recovers =
        followsNewLevel(memory) && !has(memory, RECOVERY) && undone > 1 / GROWN && undone < GROWN;
    memory[size] = narrow(signedSize);
    memory[origin] = narrow(from);
    memory[level] = narrow(from + signedSize);
    memory[reportedSize] = Math.abs(memory[size]);
    memory[age] = lasting ? LASTING : 1;
    memory[sinceAway] = 0;
    memory[sinceSurprise] = 0;
    memory[flags] = recovers ? AWAY | RECOVERY : AWAY;
  }

  /** Takes up one that was reported before this memory began, so that it has no second alert. */
  void resume(float[] memory, int side) {
    memory[size] = side;
    memory[age] = REMEMBERED * pace.settled();
    memory[reportedSize] = (float) MemoryPlan.LARGEST;
    memory[flags] = REPORTED | SETTLED;
  }

  void hold(float[] memory) {
    set(memory, REPORTED, false);
    set(memory, HELD, true);
  }

  void report(float[] memory, double departure) {
    set(memory, REPORTED, true);
    memory[reportedSize] = narrow(Math.max(Math.abs(memory[size]), distance(memory, departure)));
  }

  boolean hasGrown(float[] memory, double departure) {
    return distance(memory, departure) > GROWN * memory[reportedSize];
  }

  /** Whether a surprise on its side is another trouble: far graver, and after a lull. */
  boolean isOutgrownBy(float[] memory, double departure) {
    return memory[sinceSurprise] > pace.calm() && hasGrown(memory, departure);
  }

  /** How far a departure lies on the other side of both its origin and the usual value. */
  double overshoot(float[] memory, double departure) {
    return -Math.max(distance(memory, departure), side(memory) * departure);
  }

  /** Counts an event between episodes. */
  void rest(float[] memory) {
    memory[age] = Math.min(memory[age] + 1, REMEMBERED * pace.settled());
  }

  /**
   * Follows it through one more event.
   *
   * @param surprise whether the forecast's error is news
   * @param news whether anything is news on its side
   */
  void follow(float[] memory, Sample sample, Detector detector, boolean surprise, boolean news) {
    memory[age]++;
    if (!has(memory, SETTLED)) {
      double weight = 1 / Math.min(memory[age] - 1, LEVEL_EVENTS);
      memory[level] = narrow(memory[level] + weight * (detector.departure - memory[level]));
    }
    double distance = distance(memory, detector.departure);
    double half = Math.abs(memory[size]) / 2;
    // Lasting trouble is not over at half its size: an outage is smaller by night.
    boolean young = memory[age] <= LASTING;
    boolean away = distance > (young ? half : Math.min(half, detector.tolerance(memory)));
    double rebound = -side(memory) * sample.error();
    // A return is seen even where the usual value has gone stale.
    boolean back =
        Math.abs(sample.score) > RETURN_SCORE && rebound > Math.max(half, GROWN * distance);
    if (back || (young && !away)) {
      set(memory, AWAY, false);
    } else if (distance > half && surprise && rebound < 0 && !has(memory, SETTLED)) {
      set(memory, AWAY, true);
    }
    boolean troubled = surprise || (has(memory, AWAY) && (away || news));
    memory[sinceAway] = troubled ? 0 : memory[sinceAway] + 1;
    memory[sinceSurprise] = surprise ? 0 : memory[sinceSurprise] + 1;
    if (memory[sinceAway] >= pace.calm()) {
      memory[size] = 0;
    }
  }

  /**
   * Returns true once, when it has lasted so long that its level is normal. It goes on unreported
   * until the model has caught up.
   */
  boolean settle(float[] memory) {
    if (side(memory) == 0
        || has(memory, SETTLED)
        || memory[age] < pace.settled()
        || memory[sinceAway] > 0) {
      return false;
    }
    set(memory, SETTLED, true);
    set(memory, AWAY, false);
    memory[origin] = 0;
    return true;
  }

  private double distance(float[] memory, double departure) {
    return side(memory) * (departure - memory[origin]);
  }

  private boolean has(float[] memory, int anyOf) {
    return ((int) memory[flags] & anyOf) != 0;
  }

  private void set(float[] memory, int flag, boolean on) {
    memory[flags] = on ? (int) memory[flags] | flag : (int) memory[flags] & ~flag;
  }
}
