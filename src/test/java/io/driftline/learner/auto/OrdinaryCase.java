package io.driftline.learner.auto;

import static io.driftline.learner.auto.CaseJob.DAILY;
import static io.driftline.learner.auto.CaseJob.MONTHLY;
import static io.driftline.learner.auto.Draws.series;

import io.driftline.learner.auto.CaseJob.HeldOut;
import io.driftline.testing.SeriesRun;
import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** Everyday series whose forecasts must be right with no setting. */
public enum OrdinaryCase implements SimulatedCase {
  /** Four years of temperatures. Last year's value has an MAE of 2.4, and the true curve 1.7. */
  YEARLY_SEASON_UNDER_WEATHER {
    @Override
    Result judge(Draws draw) {
      List<Predicted> steps = new ArrayList<>();
      for (int key = 0; key < 6; key++) {
        double[] weather = draw.autoregression(1461 + 150, 0.7, 1.5);
        IntToDoubleFunction climate = t -> 5 - 15 * Math.cos(2 * Math.PI * (t + 258) / 365.25);
        double[] y = series(weather.length, t -> climate.applyAsDouble(t) + weather[t]);
        steps.addAll(DAILY.holdOut(y, 150).steps());
      }
      double error = Predicted.mae(steps);
      return Result.of(error <= 2.3, "MAE %.2f over 150 days (at most 2.3)", error);
    }
  },

  /** A December peak, and an item that sells only in winter, both forecast from 1 October. */
  YEARLY_SEASON_WITH_EDGES {
    @Override
    Result judge(Draws draw) {
      CaseJob job = DAILY.from(LocalDate.of(2019, 1, 1));
      Set<Month> cold = EnumSet.of(Month.NOVEMBER, Month.DECEMBER, Month.JANUARY, Month.FEBRUARY);
      double[] gifts =
          series(
              1734 + 150, t -> draw.poisson(job.day(t).getMonth() == Month.DECEMBER ? 300 : 100));
      double[] coats =
          series(1734 + 150, t -> draw.poisson(cold.contains(job.day(t).getMonth()) ? 200 : 0));
      double peak = job.holdOut(gifts, 150).steps().get(75).mean();
      double total = job.holdOut(coats, 150).steps().stream().mapToDouble(Predicted::mean).sum();
      return Result.of(
          peak >= 240 && peak <= 360 && total >= 18_000 && total <= 30_000,
          "15 December %.0f (300), winter %.0f (23,800)",
          peak,
          total);
    }
  },

  MONTH_END {
    @Override
    Result judge(Draws draw) {
      double[] y =
          series(
              1095 + 31, t -> draw.gaussian(DAILY.day(t + 1).getDayOfMonth() == 1 ? 300 : 100, 5));
      HeldOut key = DAILY.holdOut(y, 31);
      double peak =
          key.steps().stream().max(Comparator.comparingDouble(Predicted::y)).orElseThrow().mean();
      return Result.of(
          peak >= 260 && key.alerts() <= 5,
          "the month's last day %.0f (300), %d alerts in 36 months (at most 5)",
          peak,
          key.alerts());
    }
  },

  /** A few boxes of twelve, on one day in twelve. */
  LUMPY_DEMAND {
    @Override
    Result judge(Draws draw) {
      DoubleSummaryStatistics means = new DoubleSummaryStatistics();
      int alerts = 0;
      for (int key = 0; key < 20; key++) {
        double[] y = series(730 + 28, t -> draw.chance(0.08) ? 12 * (1 + draw.poisson(3)) : 0);
        HeldOut heldOut = DAILY.holdOut(y, 28);
        means.accept(Predicted.average(heldOut.steps(), Predicted::mean));
        alerts += heldOut.alerts();
      }
      double mean = means.getAverage();
      return Result.of(
          mean >= 3.4 && mean <= 4.3 && means.getMin() >= 1.9 && alerts <= 25,
          "mean %.2f and least %.2f (3.84), %d alerts on 20 steady keys (at most 25)",
          mean,
          means.getMin(),
          alerts);
    }
  },

  FIRST_SALES {
    @Override
    Result judge(Draws draw) {
      double[] y = new double[24 + 6];
      y[20] = 5;
      y[23] = 30;
      double upper =
          MONTHLY.holdOut(y, 6).steps().stream().mapToDouble(Predicted::upper).max().orElseThrow();
      return Result.of(
          upper <= 150, "upper end %.0f after 20 zeros, 5, 0, 0, 30 (at most 150)", upper);
    }
  },

  /** A logistic curve, forecast from just after its steepest month. */
  GROWTH_THAT_SLOWS {
    @Override
    Result judge(Draws draw) {
      List<Predicted> steps = new ArrayList<>();
      for (int key = 0; key < 8; key++) {
        double[] y =
            series(30, t -> draw.gaussian(1, 0.05) * 1000 / (1 + Math.exp((14 - t) / 2.5)));
        steps.addAll(MONTHLY.holdOut(y, 12).steps());
      }
      double error = Predicted.mae(steps);
      return Result.of(error <= 500, "MAE %.0f over 12 months (at most 500)", error);
    }
  },

  /** A price that moves by a tenth on one day in forty. */
  PRICE_THAT_SELDOM_MOVES {
    @Override
    Result judge(Draws draw) {
      List<Predicted> late = new ArrayList<>();
      int strays = 0;
      for (int key = 0; key < 40; key++) {
        double[] y = new double[730 + 30];
        double price = 19.99;
        for (int t = 0; t < y.length; t++) {
          if (draw.chance(0.025)) {
            price = Math.rint(100 * price * (draw.chance(0.5) ? 0.9 : 1.1)) / 100;
          }
          y[t] = price;
        }
        HeldOut heldOut = DAILY.holdOut(y, 30);
        late.addAll(heldOut.steps().subList(20, 30));
        strays += Math.abs(heldOut.last().mean() / y[729] - 1) <= 0.03 ? 0 : 1;
      }
      double covered = Predicted.coverage(late);
      return Result.of(
          covered >= 0.88 && strays == 0,
          "days 21 to 30 cover %.0f%% (88%% or more); %d keys stray 3%% from the last price (0)",
          100 * covered,
          strays);
    }
  },

  /** A falling balance that was overdrawn once, long ago. */
  BALANCE_THAT_CAN_BE_NEGATIVE {
    @Override
    Result judge(Draws draw) {
      double[] y = series(400 + 90, t -> t >= 3 && t <= 5 ? -50 : draw.gaussian(420 - t, 3));
      double last = DAILY.holdOut(y, 90).last().mean();
      return Result.of(last >= -90 && last <= -35, "day 90: %.0f (-69)", last);
    }
  },

  /** A percentage that has just climbed to its ceiling. */
  STATED_BOUNDS {
    @Override
    Result judge(Draws draw) {
      double[] y = series(730 + 90, t -> Math.min(100, draw.gaussian(60 + 0.056 * t, 1)));
      List<Predicted> steps = DAILY.with("bounds: [0, 100]").holdOut(y, 90).steps();
      double highest = steps.stream().mapToDouble(Predicted::upper).max().orElseThrow();
      double lowest = steps.stream().mapToDouble(Predicted::mean).min().orElseThrow();
      return Result.of(
          highest <= 100 && lowest >= 97,
          "upper end %.1f (at most 100), mean %.1f (97 or more)",
          highest,
          lowest);
    }
  },

  CHANGE_OF_UNIT {
    @Override
    Result judge(Draws draw) {
      return changeOfUnit(draw, 1000, 1);
    }
  },

  /** A price that has only ever moved by 0.2%, and then rises by 10%. */
  REGRESSOR_THAT_BARELY_VARIED {
    @Override
    Result judge(Draws draw) {
      DoubleSummaryStatistics means = new DoubleSummaryStatistics();
      for (int key = 0; key < 8; key++) {
        SeriesRun run = DAILY.with("fields: [price]").open("");
        for (int t = 0; t < 1000; t++) {
          run.add(DAILY.time(t), draw.poisson(30), t % 300 == 7 ? 49.8 : 49.9);
        }
        means.accept(run.add(DAILY.time(1000), Double.NaN, 54.9).last().mean()[0]);
      }
      return Result.of(
          means.getMin() >= 15 && means.getMax() <= 50,
          "means from %.0f to %.0f at a price 10%% up (30)",
          means.getMin(),
          means.getMax());
    }
  },

  THREE_POINTS {
    @Override
    Result judge(Draws draw) {
      DoubleSummaryStatistics means = new DoubleSummaryStatistics();
      for (int key = 0; key < 20; key++) {
        means.accept(DAILY.holdOut(series(3 + 14, t -> draw.gaussian(100, 10)), 14).last().mean());
      }
      return Result.of(
          means.getMin() >= 75 && means.getMax() <= 125,
          "day 14: from %.0f to %.0f (100)",
          means.getMin(),
          means.getMax());
    }
  };

  @Override
  public Result run(long seed) {
    return judge(new Draws(seed));
  }

  abstract Result judge(Draws draw);

  /** A weekly pattern whose values are multiplied by one factor, and from day 670 by another. */
  static Result changeOfUnit(Draws draw, double before, double after) {
    double[] week = {100, 90, 95, 100, 120, 140, 70};
    double[] y = series(670 + 28, t -> draw.gaussian(week[t % 7], 5) * (t < 670 ? before : after));
    double error = Predicted.relativeError(DAILY.oneStep(y, 670 + 7));
    return Result.of(
        error <= 0.15, "error %.0f%% on days 7 to 28 in the new unit (at most 15%%)", 100 * error);
  }
}
