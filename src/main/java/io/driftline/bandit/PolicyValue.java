package io.driftline.bandit;

import io.driftline.Internal;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.apache.commons.rng.UniformRandomProvider;

/** Estimates the mean reward of a target policy from rounds that another policy played. */
@Internal
public final class PolicyValue {
  /** An estimate and the rounds that bear on it. NaN stands for what too few rounds cannot give. */
  public record Figure(double value, double standardError, long rounds) {}

  /** A round that replay keeps for as long as no weight reaches {@code limit}. */
  private record Kept(double limit, double reward) {}

  private final UniformRandomProvider random;
  private final PriorityQueue<Kept> kept =
      new PriorityQueue<>(Comparator.comparingDouble(Kept::limit));
  private final Moments logged = new Moments();
  private final Moments weights = new Moments();
  private final Moments byWeight = new Moments();
  private final Moments bySquaredWeight = new Moments();
  private final Moments corrected = new Moments();
  private double largestWeight;

  /** The seed decides only which rounds replay keeps. */
  public PolicyValue(long seed) {
    random = Seeds.forRequest(seed, "replay", "");
  }

  /**
   * Adds a logged round. The two expectations must not depend on its reward.
   *
   * @param weight the target's probability of the logged arm over the logged probability
   * @param expected the reward that a model expected of the logged arm
   * @param expectedOfTarget the reward that it expected of the target's choice
   */
  public void add(double weight, double reward, double expected, double expectedOfTarget) {
    logged.add(reward, 1);
    weights.add(weight, 1);
    corrected.add(expectedOfTarget + weight * (reward - expected), 1);
    if (weight > 0) {
      byWeight.add(reward, weight);
      bySquaredWeight.add(reward, weight * weight);
      largestWeight = Math.max(largestWeight, weight);
      kept.add(new Kept(weight / random.nextDouble(), reward));
      while (!kept.isEmpty() && kept.element().limit() <= largestWeight) {
        kept.remove();
      }
    }
  }

  /** The mean reward of the policy that made the log. */
  public Figure logged() {
    return logged.figure();
  }

  /** The mean of the rounds that rejection sampling keeps, which are as the target would play. */
  public Figure replay() {
    Moments rewards = new Moments();
    kept.forEach(round -> rewards.add(round.reward(), 1));
    return rewards.figure();
  }

  /** Σwr / Σw, with the delta method's standard error √Σw²(r − value)² / Σw. */
  public Figure selfNormalised() {
    double value = byWeight.figure().value();
    double shift = bySquaredWeight.mean - value;
    double squares = bySquaredWeight.squares + bySquaredWeight.total * shift * shift;
    double error = byWeight.count > 1 ? Math.sqrt(squares) / byWeight.total : Double.NaN;
    return new Figure(value, error, byWeight.count);
  }

  /** The model's expectation of the target, corrected by its weighted errors. */
  public Figure doublyRobust() {
    // With no round in common only the model would speak, and the error would not show it.
    return byWeight.count == 0 ? byWeight.figure() : corrected.figure();
  }

  /** Near 1 unless the log never tries what the target would do, or misstates probabilities. */
  public Figure meanWeight() {
    return weights.figure();
  }

  /** Kish's (Σw)² / Σw²: the rounds of the target's own that would tell as much. */
  public double effectiveRounds() {
    return byWeight.count == 0 ? 0 : byWeight.total * byWeight.total / bySquaredWeight.total;
  }

  /** A weighted mean and sum of squares about it, by West's recurrence. */
  private static final class Moments {
    long count;
    double total;
    double mean;
    double squares;

    void add(double value, double weight) {
      count++;
      total += weight;
      double step = value - mean;
      mean += step * (weight / total);
      squares += weight * step * (value - mean);
    }

    Figure figure() {
      double error = count > 1 ? Math.sqrt(squares / (total * (count - 1.0))) : Double.NaN;
      return new Figure(count > 0 ? mean : Double.NaN, error, count);
    }
  }
}
