package io.driftline.benchmark.tune;

import static io.driftline.benchmark.tune.Simulation.CLIMATE;
import static io.driftline.benchmark.tune.Simulation.COMPOUND;
import static io.driftline.benchmark.tune.Simulation.LINE;
import static io.driftline.benchmark.tune.Simulation.LUMPS;
import static io.driftline.benchmark.tune.Simulation.NOISE;
import static io.driftline.benchmark.tune.Simulation.REGRESSION;
import static io.driftline.benchmark.tune.Simulation.ROUTINE;
import static io.driftline.benchmark.tune.Simulation.SATURATION;
import static io.driftline.benchmark.tune.Simulation.TIMETABLE;
import static io.driftline.benchmark.tune.Simulation.WALK;
import static io.driftline.benchmark.tune.Simulation.WANDER;

import io.driftline.benchmark.forecasts.Panel;
import io.driftline.learner.auto.tuning.Regime;
import java.util.List;

/** All that each regime's numbers are fitted to, and how much each part counts. */
final class Syllabus {
  private Syllabus() {}

  static List<Exercise> of(Regime regime) {
    return switch (regime) {
      case PLAIN ->
          List.of(
              Exercise.of(Panel.M3_YEARLY, 6, 0.85),
              Exercise.of(Panel.M3_OTHER, 3, 0.85),
              Exercise.of(Panel.NILE_FLOW, 3, 0),
              Exercise.of(Panel.NILE_MINIMA, 2, 0),
              Exercise.of(NOISE, "1y", 30, 600, 12, 1),
              Exercise.of(NOISE, "1y", 3, 12, 6, 0.2),
              Exercise.of(WANDER, "1y", 60, 600, 20, 1),
              Exercise.of(WALK, "1y", 40, 400, 20, 0.5),
              Exercise.of(LINE, "1y", 60, 400, 30, 0.3),
              Exercise.of(REGRESSION, "1y", 60, 600, 6, 1),
              Exercise.of(LUMPS, "1y", 50, 500, 12, 0.3));
      case SHORT ->
          List.of(
              Exercise.of(Panel.M3_MONTHLY, 8, 0.85),
              Exercise.of(Panel.M3_QUARTERLY, 3, 0.85),
              Exercise.of(Panel.CARPARTS, 9, 0.85),
              Exercise.of(Panel.GASTRO, 4, 0.05),
              Exercise.of(Panel.AIRLINE, 2.5, 0.05),
              Exercise.of(Panel.DRIVERS, 3.5, 0.05),
              Exercise.of(NOISE, "1mo", 30, 300, 12, 0.7),
              Exercise.of(NOISE, "1mo", 3, 12, 12, 0.3),
              Exercise.of(WANDER, "1mo", 40, 300, 12, 0.5),
              Exercise.of(WALK, "1mo", 40, 300, 12, 0.4),
              Exercise.of(LINE, "1mo", 40, 200, 12, 0.4),
              Exercise.of(ROUTINE, "1mo", 36, 120, 12, 0.2),
              Exercise.of(SATURATION, "1mo", 15, 40, 12, 0.4),
              Exercise.of(REGRESSION, "1mo", 60, 400, 6, 1),
              Exercise.of(COMPOUND, "1mo", 60, 240, 12, 1),
              Exercise.of(LUMPS, "1mo", 40, 200, 12, 0.3));
      case DAILY ->
          List.of(
              Exercise.of(Panel.WALMART, 3, 0.7),
              Exercise.of(Panel.M5, 4, 0.5),
              Exercise.of(Panel.M5.withRegressors("price", "snap"), 3, 0),
              Exercise.of(Panel.JUICE.withRegressors("logprice", "deal", "feat"), 3, 0),
              Exercise.of(NOISE, "1d", 30, 1000, 28, 1),
              Exercise.of(NOISE, "1d", 3, 12, 14, 0.5),
              Exercise.of(WANDER, "1d", 40, 1000, 28, 1.5),
              Exercise.of(WALK, "1d", 60, 600, 30, 3),
              Exercise.of(LINE, "1d", 40, 900, 60, 1),
              Exercise.of(TIMETABLE, "1d", 60, 600, 14, 1.5),
              Exercise.of(CLIMATE, "1d", 700, 1500, 120, 1.3),
              Exercise.of(ROUTINE, "1d", 800, 1800, 150, 0.7),
              Exercise.of(SATURATION, "1d", 40, 300, 28, 0.2),
              Exercise.of(REGRESSION, "1d", 100, 800, 7, 2),
              Exercise.of(COMPOUND, "1d", 100, 700, 28, 0.4),
              Exercise.of(LUMPS, "1d", 100, 800, 28, 2));
      case FAST ->
          List.of(
              Exercise.of(Panel.M4_HOURLY, 2, 0.5),
              Exercise.of(Panel.TAXI, 3, 0.05),
              Exercise.of(Panel.BIKES, 3, 0.05),
              Exercise.of(Panel.WIND, 2, 0.05),
              Exercise.of(NOISE, "1h", 30, 1000, 24, 1),
              Exercise.of(NOISE, "1h", 3, 12, 14, 0.2),
              Exercise.of(WANDER, "1h", 40, 1000, 24, 1),
              Exercise.of(WALK, "1h", 60, 600, 30, 1.5),
              Exercise.of(LINE, "1h", 60, 900, 48, 0.5),
              Exercise.of(CLIMATE, "1h", 100, 1000, 48, 0.5),
              Exercise.of(CLIMATE, "5min", 900, 2500, 144, 0.3),
              Exercise.of(ROUTINE, "1h", 100, 800, 24, 0.5),
              Exercise.of(REGRESSION, "1h", 100, 800, 6, 0.8),
              Exercise.of(LUMPS, "1h", 100, 800, 24, 0.4));
    };
  }
}
