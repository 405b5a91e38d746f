package io.driftline.math;

/** Finds a quantile by secant steps inside a shrinking bracket. */
public final class QuantileSearch {
  /** The least positive value that is told from zero. */
  public static final double SMALLEST = 1e-300;

  /** A distribution of one number. */
  public interface Target {
    /**
     * The standard normal quantile of P(Y ≤ y), less z. For a count, only its sign must be exact.
     */
    double miss(double y, double z);

    /** Whether it takes whole numbers only. */
    boolean isDiscrete();

    /** A value at or below every quantile; for counts, below. */
    double lowerBound();

    double largest();

    /** A scale on which {@link #miss} is nearly a line. */
    double toAxis(double y);

    double fromAxis(double position);

    /** A rough standard deviation on that scale. */
    double spread();
  }

  private QuantileSearch() {}

  /** The smallest y whose normal score reaches z. */
  public static double find(Target target, double z, double guess) {
    boolean counts = target.isDiscrete();
    double least = target.lowerBound();
    double below = least;
    double reached = target.largest();
    double run = target.spread();
    double next = guess;
    double lastPosition = Double.NaN;
    double lastMiss = Double.NaN;
    for (int i = 0; i < 400 && !isTight(below, reached, counts); i++) {
      boolean slow = i > 8 && i % 2 == 0;
      // A step past an end of the range tries that end, which settles a quantile that lies beyond.
      boolean known =
          (next <= below && below > least) || (next >= reached && reached < target.largest());
      if (slow || Double.isNaN(next) || (known && !counts)) {
        next = middle(below, reached);
      }
      // Adding zero turns the -0.0 that ceil gives for a small negative number into 0.
      double y =
          counts
              ? SpecialFunctions.clamp(Math.ceil(next) + 0.0, below + 1, reached - 1)
              : SpecialFunctions.clamp(next, below, reached);
      double miss = target.miss(y, z);
      if (miss >= 0) {
        reached = y;
      } else {
        below = y;
      }
      double position = target.toAxis(y);
      double secant = (position - lastPosition) / (miss - lastMiss);
      run = secant > 0 && Double.isFinite(secant) ? secant : i == 0 ? run : 2 * run;
      next = target.fromAxis(position - SpecialFunctions.clamp(miss, -40, 40) * run);
      // Late on, what is left of the miss may be the error of the CDF itself.
      if (Math.abs(miss) < (i < 8 ? 1e-7 : 1e-5)
          && (!counts || y > SpecialFunctions.LARGEST_COUNT)) {
        return SpecialFunctions.clamp(next, below, reached);
      }
      lastPosition = position;
      lastMiss = miss;
    }
    return reached;
  }

  private static boolean isTight(double below, double reached, boolean counts) {
    double gap = reached - below;
    return gap <= 4e-16 * Math.abs(reached) || (counts && gap <= 1);
  }

  /** Halves the number of doubles in a wide bracket, and the length of a narrow one. */
  private static double middle(double below, double reached) {
    if (below < 0 && reached > 0) {
      return 0;
    }
    double small = Math.max(Math.min(Math.abs(below), Math.abs(reached)), SMALLEST);
    double large = Math.max(Math.abs(below), Math.abs(reached));
    return large > 4 * small
        ? Math.copySign(Math.sqrt(small) * Math.sqrt(large), below + reached)
        : (below + reached) / 2;
  }
}
