package io.driftline.family;

/**
 * The predictive distribution of one number. A subclass gives its density and CDF; the interval and
 * score follow from them here. A workspace for one thread.
 */
abstract class Predictive {
  private static final double SMALLEST = 1e-300;

  private final Normal normal = new Normal();
  final Support support;

  Predictive(Support support) {
    this.support = support;
  }

  /** NaN if there is none. */
  abstract double mean();

  abstract double logDensity(double y);

  /** The standard normal quantile of P(Y ≤ y), which keeps both tails accurate. */
  abstract double cdfScore(double y);

  /** A rough middle and standard deviation on the support's axis, from which searches start. */
  abstract double centre();

  abstract double spread();

  /** The largest value that the response can take. */
  double largest() {
    return Special.LARGEST;
  }

  /** Fills the mean, interval and score of one entry, and returns the log density at y. */
  double fill(Prediction out, int entry, double y) {
    double z = normal.reach(out.level);
    out.mean[entry] = Special.bounded(mean());
    out.lower[entry] = quantile(-z);
    out.upper[entry] = quantile(z);
    if (Double.isNaN(y)) {
      out.score[entry] = Double.NaN;
      return Double.NaN;
    }
    double logDensity = Special.bounded(logDensity(y));
    out.score[entry] = Special.bounded(score(y, logDensity));
    return logDensity;
  }

  /** The standard normal quantile of P(Y < y) + P(Y = y) / 2. */
  double score(double y, double logDensity) {
    if (support != Support.COUNTS) {
      return cdfScore(support == Support.POSITIVE ? Math.max(y, SMALLEST) : y);
    }
    double z = cdfScore(y);
    if (Math.abs(z) < 20) {
      double half = 0.5 * Math.exp(logDensity);
      double tail = Normal.cdf(-Math.abs(z));
      return z > 0 ? -Normal.quantile(tail + half) : Normal.quantile(Math.max(tail - half, half));
    }
    double logHalf = logDensity - Math.log(2);
    double logTail = Normal.logCdf(-Math.abs(z));
    if (z > 0) {
      return -Normal.quantileOfLog(Special.logSum(logTail, logHalf));
    }
    double share = Math.min(Math.exp(logHalf - logTail), 0.5);
    return Normal.quantileOfLog(logTail + Special.log1p(-share));
  }

  /** The smallest y whose {@link #cdfScore} reaches z. */
  double quantile(double z) {
    return search(z, support.fromAxis(centre() + z * spread()));
  }

  /** {@code cdfScore(y) − z}. For a count, only its sign has to be exact. */
  double miss(double y, double z) {
    return cdfScore(y) - z;
  }

  /** Secant steps on the axis, where the score is nearly a line, inside a shrinking bracket. */
  final double search(double z, double guess) {
    boolean counts = support == Support.COUNTS;
    double least = counts ? -1 : support == Support.POSITIVE ? SMALLEST : -Special.LARGEST;
    double below = least;
    double reached = largest();
    double run = spread();
    double next = guess;
    double lastPosition = Double.NaN;
    double lastMiss = Double.NaN;
    for (int i = 0; i < 400 && !isTight(below, reached); i++) {
      boolean slow = i > 8 && i % 2 == 0;
      // A step past an end of the range tries that end, which settles a quantile that lies beyond.
      boolean known = (next <= below && below > least) || (next >= reached && reached < largest());
      if (slow || Double.isNaN(next) || (known && !counts)) {
        next = middle(below, reached);
      }
      // Adding zero turns the -0.0 that ceil gives for a small negative number into 0.
      double y =
          counts
              ? Special.clamp(Math.ceil(next) + 0.0, below + 1, reached - 1)
              : Special.clamp(next, below, reached);
      double miss = miss(y, z);
      if (miss >= 0) {
        reached = y;
      } else {
        below = y;
      }
      double position = support.toAxis(y);
      double secant = (position - lastPosition) / (miss - lastMiss);
      run = secant > 0 && Double.isFinite(secant) ? secant : i == 0 ? run : 2 * run;
      next = support.fromAxis(position - Special.clamp(miss, -40, 40) * run);
      // Late on, what is left of the miss may be the error of the CDF itself.
      if (Math.abs(miss) < (i < 8 ? 1e-7 : 1e-5) && (!counts || y > Support.LARGEST_COUNT)) {
        return Special.clamp(next, below, reached);
      }
      lastPosition = position;
      lastMiss = miss;
    }
    return reached;
  }

  private boolean isTight(double below, double reached) {
    double gap = reached - below;
    return gap <= 4e-16 * Math.abs(reached) || (support == Support.COUNTS && gap <= 1);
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

  /** The score of a CDF, from the log of its lower tail or of its upper. */
  static double scoreOfTail(double logTail, boolean upper) {
    double z = Normal.quantileOfLog(logTail);
    return upper ? -z : z;
  }
}
