package io.driftline.family;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;

/**
 * A family beside an account of the same distribution that shares no code with it.
 *
 * @param signal a typical value of the signal
 * @param y a typical response, a little off the signal's centre
 * @param logDensity of a response, given a signal
 * @param cdf of a response's first entry, given a signal
 */
@SuppressWarnings("ArrayRecordComponent")
record Oracle(
    String name,
    Family family,
    double trials,
    double[] signal,
    double[] y,
    boolean discrete,
    ToDoubleBiFunction<double[], double[]> logDensity,
    ToDoubleBiFunction<Double, double[]> cdf,
    Function<double[], Double> mean,
    BiFunction<double[], UniformRandomProvider, double[]> draw) {

  static Oracle counts(
      String name,
      Family family,
      double trials,
      double signal,
      double y,
      Function<double[], DiscreteDistribution> given) {
    return new Oracle(
        name,
        family,
        trials,
        new double[] {signal},
        new double[] {y},
        true,
        (seen, at) -> given.apply(at).logProbability((int) seen[0]),
        (seen, at) -> given.apply(at).cumulativeProbability(seen.intValue()),
        at -> given.apply(at).getMean(),
        (at, random) ->
            new double[] {given.apply(at).inverseCumulativeProbability(random.nextDouble())});
  }

  static Oracle continuous(
      String name,
      Family family,
      double[] signal,
      double y,
      Function<double[], ContinuousDistribution> given) {
    return new Oracle(
        name,
        family,
        1,
        signal,
        new double[] {y},
        false,
        (seen, at) -> given.apply(at).logDensity(seen[0]),
        (seen, at) -> given.apply(at).cumulativeProbability(seen),
        at -> given.apply(at).getMean(),
        (at, random) -> new double[] {given.apply(at).createSampler(random).sample()});
  }

  @Override
  public String toString() {
    return name;
  }
}
