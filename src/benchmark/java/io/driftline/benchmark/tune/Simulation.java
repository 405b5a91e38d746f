package io.driftline.benchmark.tune;

import io.driftline.benchmark.forecasts.Track;
import io.driftline.learner.Clock;
import io.driftline.learner.auto.Draws;
import java.time.LocalDate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Kinds of series that the real sets lack, each with random sizes. They keep the search from giving
 * up a candidate that only such series need.
 */
enum Simulation {
  /** Independent values around a fixed level, with light or heavy tails, or counts. */
  NOISE {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double spread = spread(draw, 0.5, 15);
      double rate = spread(draw, 0.3, 100);
      double kind = draw.uniform(0, 1);
      return t ->
          kind < 0.5
              ? draw.gaussian(100, spread)
              : kind < 0.7 ? 100 + spread * draw.studentT(3) : draw.poisson(rate);
    }
  },
  /** From a short memory to a random walk, at times under noise. */
  WANDER {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double[] path = draw.autoregression(length, Math.min(1, draw.uniform(0.4, 1.3)), 1);
      double noise = Math.max(0, draw.uniform(-2, 3));
      double level = draw.chance(0.3) ? 0 : 300;
      return t -> draw.gaussian(level + path[t], noise);
    }
  },
  /** A random walk, whose intervals must go on widening. */
  WALK {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double[] path = draw.autoregression(length, 1, 1);
      double noise = Math.max(0, draw.uniform(-2, 2));
      return t -> draw.gaussian(300 + path[t], noise);
    }
  },
  /** A straight line under a smooth season, which may cross zero. */
  LINE {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double slope = draw.uniform(-1, 1) * spread(draw, 0.03, 1);
      double wave = period > 0 && draw.chance(0.5) ? spread(draw, 1, 20) : 0;
      double level = draw.chance(0.3) ? -slope * length * draw.uniform(0.3, 0.9) : 2 * length;
      return t ->
          draw.gaussian(
              level + slope * t + wave * Math.sin(2 * Math.PI * t / Math.max(2, period)), 1);
    }
  },
  /** A long season under weather, with both signs or one. */
  CLIMATE {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double[] weather = draw.autoregression(length, draw.uniform(0.4, 0.9), 1);
      double wave = spread(draw, 3, 20);
      double level = draw.chance(0.5) ? 3 : 60;
      double phase = draw.uniform(0, 7);
      return t -> level + wave * Math.cos(phase + 2 * Math.PI * t / period) + weather[t];
    }
  },
  /** A part of each season that is much higher than the rest, at times on growth. */
  ROUTINE {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      int parts = period > 300 ? 12 : (int) period;
      int from = (int) draw.uniform(0, parts);
      int width = (int) spread(draw, 1, parts / 2.0);
      double low = draw.chance(0.2) ? 0 : spread(draw, 20, 200);
      double high = spread(draw, 50, 400);
      double growth = draw.chance(0.3) ? draw.uniform(0, 1) / length : 0;
      boolean counts = low == 0 || draw.chance(0.5);
      return t -> {
        int part = period > 300 ? LocalDate.ofEpochDay(t).getMonthValue() : t;
        double mean =
            (low + (Math.floorMod(part - from, parts) < width ? high : 0)) * (1 + growth * t);
        return counts ? draw.poisson(mean) : draw.gaussian(mean, 3);
      };
    }
  },
  /** A timetable: a weekly pattern with little noise, which is changed now and then. */
  TIMETABLE {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double level = spread(draw, 5, 500);
      double noise = level * spread(draw, 0.005, 0.1);
      double changes = spread(draw, 0.003, 0.05);
      double[] week =
          IntStream.range(0, 7).mapToDouble(day -> level * draw.uniform(0.6, 1.1)).toArray();
      return t -> {
        double factor = draw.chance(changes) ? draw.gaussian(1, 0.06) : 1;
        for (int day = 0; factor != 1 && day < 7; day++) {
          week[day] *= factor * draw.gaussian(1, 0.04);
        }
        double disruption = draw.chance(0.03) ? draw.uniform(0.4, 1) : 1;
        return Math.max(0, Math.rint(draw.gaussian(week[t % 7] * disruption, noise)));
      };
    }
  },
  /** Rare sales of many at once. */
  LUMPS {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double chance = spread(draw, 0.04, 0.4);
      double box = Math.rint(spread(draw, 1, 20));
      return t -> draw.chance(chance) ? box * (1 + draw.poisson(3)) : 0;
    }
  },
  /** Steady growth by a share, with a season that grows along. */
  COMPOUND {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double rate = spread(draw, 0.5, 4) / length;
      double wave = draw.uniform(0, 0.5);
      double noise = spread(draw, 0.01, 0.1);
      return t ->
          100
              * Math.exp(
                  draw.gaussian(
                      rate * t + wave * Math.sin(2 * Math.PI * t / Math.max(2, period)), noise));
    }
  },
  /** A regressor whose strong effect may drift, beside a trend. */
  REGRESSION {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double slope = draw.chance(0.5) ? spread(draw, 0.01, 1) : 0;
      return t -> draw.gaussian(100 + slope * t, 1);
    }

    @Override
    Track track(Draws draw, Clock clock, int length, double period) {
      Track plain = super.track(draw, clock, length, period);
      double[] drift =
          draw.autoregression(length, 1, draw.chance(0.6) ? spread(draw, 0.02, 0.2) : 0);
      double effect = spread(draw, 0.5, 20);
      double[][] rows = new double[length][];
      for (int t = 0; t < length; t++) {
        double x = draw.gaussian(0, 1);
        rows[t] = new double[] {plain.y(t) + (effect + drift[t]) * x, x};
      }
      return new Track(plain.times(), rows);
    }
  },
  /** Growth that levels off. */
  SATURATION {
    @Override
    IntToDoubleFunction draw(Draws draw, int length, double period) {
      double middle = length * draw.uniform(0.35, 0.6);
      double pace = length / draw.uniform(8, 16);
      return t -> 1000 / (1 + Math.exp((middle - t) / pace)) * draw.gaussian(1, 0.05);
    }
  };

  /** Values for steps that are asked for once each, in order. */
  abstract IntToDoubleFunction draw(Draws draw, int length, double period);

  Track track(Draws draw, Clock clock, int length, double period) {
    IntToDoubleFunction value = draw(draw, length, period);
    return new Track(
        IntStream.range(0, length).mapToLong(t -> clock.stepsAfter(0, t)).toArray(),
        IntStream.range(0, length)
            .mapToObj(t -> new double[] {value.applyAsDouble(t)})
            .toArray(double[][]::new));
  }

  /** Uniform on the log scale. */
  static double spread(Draws draw, double least, double most) {
    return least * Math.pow(most / least, draw.uniform(0, 1));
  }
}
