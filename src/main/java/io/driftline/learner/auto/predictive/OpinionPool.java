package io.driftline.learner.auto.predictive;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.family.Prediction;
import io.driftline.math.Normal;
import io.driftline.math.QuantileSearch;
import io.driftline.math.SpecialFunctions;

/**
 * The predictive distribution. Its normal score is the weighted mean of the opinions' scores, which
 * is much like averaging their quantiles: opinions that are each calibrated give a pool that is
 * too, where a mixture would be too wide. The interval, the density and the score all come from it.
 */
public final class OpinionPool implements QuantileSearch.Target {
  // An opinion with less weight is not worth its time.
  private static final double NEGLIGIBLE = 0.03;
  // Where the score rises by less from one whole number to the next, the mass is the density.
  private static final double FINE = 0.1;
  // Once the squared miss in normal score is below this, one last Newton step ends the search.
  private static final double TOLERANCE = 1e-3;

  private final Opinion[] opinions;
  private final Standings standings;
  private final double[] shares;
  private final KeyHistory history;
  private final double lowest;
  private final double highest;
  private final Normal normal = new Normal();
  // Each opinion's scores just below and above the response, which are equal if it has a density.
  private final double[] below;
  private final double[] above;
  private final double[] slopes;

  private double floor;
  private double spread;
  private double slope;
  private boolean mass;

  /** No prediction leaves the range from {@code lowest} to {@code highest}. */
  public OpinionPool(
      Opinion[] opinions, Standings standings, KeyHistory history, double lowest, double highest) {
    this.opinions = opinions;
    this.standings = standings;
    this.history = history;
    this.lowest = lowest;
    this.highest = highest;
    shares = standings.shares;
    below = new double[opinions.length];
    above = new double[opinions.length];
    slopes = new double[opinions.length];
  }

  public double share(int opinion) {
    return shares[opinion];
  }

  public void weigh(double[] state, double[] logPriors) {
    standings.weigh(state, logPriors);
    for (int i = 0; i < opinions.length; i++) {
      shares[i] = opinions[i].applies() ? shares[i] : 0;
    }
    standings.normalise();
    for (int i = 0; i < opinions.length; i++) {
      shares[i] = shares[i] < NEGLIGIBLE ? 0 : shares[i];
    }
    standings.normalise();
    floor = history.nonNegative ? clamp(0, lowest, highest) : lowest;
  }

  public double mean() {
    double mean = 0;
    for (int i = 0; i < opinions.length; i++) {
      mean += shares[i] > 0 ? shares[i] * opinions[i].mean() : 0;
    }
    return mean;
  }

  /** Places a response in each opinion, after {@link #weigh}. */
  public void observe(double y) {
    boolean whole = history.counts && KeyHistory.isCount(y);
    boolean atFloor = y == lowest || (y == 0 && (whole || history.sparse));
    mass = atFloor || y == highest;
    for (int i = 0; i < opinions.length; i++) {
      if (opinions[i].applies()) {
        above[i] = opinions[i].score(y);
        below[i] = above[i];
        slopes[i] = opinions[i].slope();
        mass |= whole && slopes[i] > FINE;
      }
    }
    double half = whole ? 0.5 : 0;
    for (int i = 0; mass && i < opinions.length; i++) {
      if (opinions[i].applies()) {
        below[i] = atFloor ? Double.NEGATIVE_INFINITY : opinions[i].score(y - half);
        above[i] = y == highest ? Double.POSITIVE_INFINITY : opinions[i].score(y + half);
      }
    }
  }

  /** Writes the interval around this mean, and what {@link #observe} found if {@code observed}. */
  public void describe(double mean, boolean observed, Prediction out) {
    double z = normal.criticalValue(out.level);
    double lower = guess(-z);
    double upper = guess(z);
    spread = (upper - lower) / (2 * z);
    out.mean[0] = clamp(mean, floor, highest);
    out.lower[0] = clamp(quantile(-z, lower), floor, highest);
    out.upper[0] = clamp(quantile(z, upper), out.lower[0], highest);
    out.score[0] = Double.NaN;
    out.logDensity = Double.NaN;
    if (observed) {
      double from = pooled(below);
      double to = pooled(above);
      out.score[0] = SpecialFunctions.bounded(mass ? middle(from, to) : to);
      out.logDensity = SpecialFunctions.bounded(logLikelihood(from, to, pooledSlope()));
    }
  }

  /** Learns from the response that was observed. */
  public void learn(double[] state, double weight) {
    for (int i = 0; i < opinions.length; i++) {
      standings.scores[i] =
          opinions[i].applies() ? logLikelihood(below[i], above[i], slopes[i]) : Double.NaN;
    }
    standings.reward(state, weight);
  }

  private double guess(double z) {
    double guess = 0;
    for (int i = 0; i < opinions.length; i++) {
      guess += shares[i] > 0 ? shares[i] * opinions[i].guess(z) : 0;
    }
    return guess;
  }

  /** Newton's method nearly always ends at once, as the guess is close. */
  private double quantile(double z, double guess) {
    double y = guess;
    for (int i = 0; i < 3 && !history.sparse; i++) {
      double miss = pooledScore(y) - z;
      if (!(slope > 0 && slope < Double.POSITIVE_INFINITY)) {
        break;
      }
      y -= miss / slope;
      if (miss * miss < TOLERANCE) {
        return history.counts ? Math.ceil(y - 0.5) + 0.0 : y;
      }
    }
    if (history.nonNegative && miss(0, z) >= 0) {
      return 0;
    }
    return QuantileSearch.find(this, z, guess);
  }

  private double pooledScore(double y) {
    double score = 0;
    slope = 0;
    for (int i = 0; i < opinions.length; i++) {
      if (shares[i] > 0) {
        score += shares[i] * opinions[i].score(y);
        slope += shares[i] * opinions[i].slope();
      }
    }
    return score;
  }

  private double pooled(double[] scores) {
    double sum = 0;
    for (int i = 0; i < opinions.length; i++) {
      sum += shares[i] > 0 ? shares[i] * scores[i] : 0;
    }
    return sum;
  }

  private double pooledSlope() {
    double sum = 0;
    for (int i = 0; i < opinions.length; i++) {
      sum += shares[i] > 0 && Double.isFinite(slopes[i]) ? shares[i] * slopes[i] : 0;
    }
    return sum;
  }

  private double logLikelihood(double from, double to, double density) {
    if (!mass) {
      return Normal.logDensity(to)
          + Math.log(Double.isFinite(density) ? density + Double.MIN_NORMAL : Double.MIN_NORMAL);
    }
    double between = from > 0 ? tail(from) - tail(to) : tail(-to) - tail(-from);
    return between > 1e-300
        ? Math.log(between)
        : Normal.logDensity(Math.min(Math.abs(from), Math.abs(to))) - 40;
  }

  /** The score of P(Y &lt; y) + P(Y = y) / 2. */
  private static double middle(double from, double to) {
    double side = from + to > 0 ? 1 : -1;
    double beyond = (tail(side * from) + tail(side * to)) / 2;
    return beyond > 1e-300 ? -side * Normal.quantile(beyond) : side > 0 ? from : to;
  }

  private static double tail(double z) {
    return Double.isFinite(z) ? Normal.cdf(-z) : z > 0 ? 0 : 1;
  }

  @Override
  public double miss(double y, double z) {
    return pooledScore(history.counts ? y + 0.5 : y) - z;
  }

  @Override
  public boolean isDiscrete() {
    return history.counts;
  }

  @Override
  public double lowerBound() {
    return history.nonNegative ? 0 : -SpecialFunctions.LARGEST;
  }

  @Override
  public double largest() {
    return SpecialFunctions.LARGEST;
  }

  @Override
  public double toAxis(double y) {
    return y;
  }

  @Override
  public double fromAxis(double position) {
    return position;
  }

  @Override
  public double spread() {
    return spread > 0 ? spread : history.unit;
  }
}
