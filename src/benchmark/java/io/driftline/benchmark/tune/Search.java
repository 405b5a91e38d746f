package io.driftline.benchmark.tune;

import io.driftline.benchmark.forecasts.Track;
import io.driftline.learner.auto.Draws;
import io.driftline.learner.auto.tuning.Constant;
import io.driftline.learner.auto.tuning.Dynamics;
import io.driftline.learner.auto.tuning.Trait;
import io.driftline.learner.auto.tuning.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An evolution strategy with Adam's steps. Each sample is one key, run with all numbers moved in a
 * random direction and in its opposite. The difference of the two losses estimates the gradient of
 * a smoothed loss, which favours numbers that need not be exact.
 */
final class Search {
  // All of these are distances on the numbers' axes, where 1 is a factor of e.
  private static final double PROBE = 0.2;
  private static final double FIRST_STRIDE = 0.03;
  // A number that the data says nothing about goes back to where it started.
  private static final double PULL = 0.02;
  private static final int SAMPLES = 48;
  // One key moves the numbers as at most this many typical ones would.
  private static final double CLIP = 5;
  private static final int TRAITS = Trait.values().length;

  private final Tuning start;
  private final List<Exercise> exercises;
  private final Draws draw;
  private final double[] place;
  private final double[][] worth;
  private final double[] typical;

  Search(Tuning start, List<Exercise> exercises, long seed) {
    this.start = start;
    this.exercises = exercises;
    draw = new Draws(seed);
    place = new double[start.candidates().size() * TRAITS + start.constants().size()];
    worth = exercises.stream().map(this::worth).toArray(double[][]::new);
    typical = new double[exercises.size()];
    Arrays.fill(typical, 0.05);
  }

  Tuning run(int steps) {
    double[] momentum = new double[place.length];
    double[] power = new double[place.length];
    for (int step = 1; step <= steps; step++) {
      double[] gradient = new double[place.length];
      for (int sample = 0; sample < SAMPLES; sample++) {
        sample(gradient);
      }
      double stride = FIRST_STRIDE * (1 - (double) step / steps) * Math.min(1, step / 10.0);
      for (int i = 0; i < place.length; i++) {
        momentum[i] += 0.1 * (gradient[i] - momentum[i]);
        power[i] += Math.max(0.01, 1.0 / step) * (gradient[i] * gradient[i] - power[i]);
        place[i] -= stride * (momentum[i] / Math.sqrt(power[i] + 1e-30) + PULL * place[i]);
      }
    }
    return at(place);
  }

  /** Each loss counts relative to its mean at the start. A log score is relative already. */
  private double[] worth(Exercise exercise) {
    double[] means = new double[Exercise.LOSSES];
    for (int sample = 0; sample < 100; sample++) {
      double[] losses = exercise.losses(start, exercise.keys().apply(draw));
      Arrays.setAll(means, i -> means[i] + losses[i] / 100);
    }
    means[Exercise.LOSSES - 1] = 1;
    return IntStream.range(0, Exercise.LOSSES)
        .mapToDouble(i -> exercise.shares()[i] / means[i])
        .toArray();
  }

  private void sample(double[] gradient) {
    double ticket = draw.uniform(0, exercises.stream().mapToDouble(Exercise::weight).sum());
    int chosen = 0;
    while (chosen < exercises.size() - 1 && ticket > exercises.get(chosen).weight()) {
      ticket -= exercises.get(chosen++).weight();
    }
    Exercise exercise = exercises.get(chosen);
    Track track = exercise.keys().apply(draw);
    double[] direction =
        IntStream.range(0, place.length)
            .mapToDouble(i -> draw.chance(0.5) ? PROBE : -PROBE)
            .toArray();
    double[] up = exercise.losses(at(along(direction, 1)), track);
    double[] down = exercise.losses(at(along(direction, -1)), track);
    double difference = 0;
    for (int i = 0; i < up.length; i++) {
      difference += worth[chosen][i] * (up[i] - down[i]);
    }
    if (!Double.isFinite(difference)) {
      throw new IllegalStateException("a loss on " + exercise.name() + " is not finite");
    }
    double bounded =
        Math.max(-CLIP * typical[chosen], Math.min(CLIP * typical[chosen], difference));
    typical[chosen] += 0.01 * (Math.abs(bounded) - typical[chosen]);
    for (int i = 0; i < place.length; i++) {
      gradient[i] += bounded * direction[i];
    }
  }

  private double[] along(double[] direction, int sign) {
    return IntStream.range(0, place.length)
        .mapToDouble(i -> place[i] + sign * direction[i])
        .toArray();
  }

  private Tuning at(double[] distances) {
    List<Dynamics> candidates = new ArrayList<>();
    int next = 0;
    for (Dynamics candidate : start.candidates()) {
      List<Double> traits = new ArrayList<>();
      for (Trait trait : Trait.values()) {
        traits.add(trait.range.moved(candidate.get(trait), distances[next++]));
      }
      candidates.add(new Dynamics(candidate.scales(), traits));
    }
    List<Double> constants = new ArrayList<>();
    for (Constant constant : Constant.values()) {
      constants.add(constant.range.moved(start.get(constant), distances[next++]));
    }
    return new Tuning(candidates, constants);
  }
}
