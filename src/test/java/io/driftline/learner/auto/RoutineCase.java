package io.driftline.learner.auto;

import static io.driftline.learner.auto.CaseJob.DAILY;

import java.time.LocalDate;
import java.time.Month;
import java.util.function.IntPredicate;

/** Sharp routines, accidents that must not become routines, and the coverage of intervals. */
public enum RoutineCase implements SimulatedCase {
  /** Monday to Friday, 09:00 to 18:00. */
  OFFICE_HOURS {
    @Override
    Result judge(Draws draw) {
      return weekly(
          draw, 5, minute -> minute / DAY < 5 && isBetween(minute % DAY, 9 * HOUR, 18 * HOUR));
    }
  },

  /** Sunday to Thursday, 08:35 to 17:20. */
  OFFICE_HOURS_OFF_THE_HOUR {
    @Override
    Result judge(Draws draw) {
      return weekly(
          draw,
          5,
          minute ->
              !isBetween(minute / DAY, 4, 6)
                  && isBetween(minute % DAY, 8 * HOUR + 35, 17 * HOUR + 20));
    }
  },

  NIGHTLY_JOB_AT_5_MINUTES {
    @Override
    Result judge(Draws draw) {
      return nightly(draw, 5, 0);
    }
  },

  NIGHTLY_JOB_AT_1_MINUTE {
    @Override
    Result judge(Draws draw) {
      return nightly(draw, 1, 0);
    }
  },

  /** Sundays at 03:00. */
  WEEKLY_JOB_AT_1_HOUR {
    @Override
    Result judge(Draws draw) {
      return weekly(draw, HOUR, minute -> minute == 6 * DAY + 3 * HOUR);
    }
  },

  /** Sundays from 03:10 to 03:30. */
  WEEKLY_JOB_AT_5_MINUTES {
    @Override
    Result judge(Draws draw) {
      return weekly(draw, 5, minute -> isBetween(minute - 6 * DAY - 3 * HOUR, 10, 30));
    }
  },

  NIGHTLY_JOB_FROM_THE_SIXTH_WEEK {
    @Override
    Result judge(Draws draw) {
      return nightly(draw, 5, 5 * 7);
    }
  },

  /** May is judged, after January to April. */
  FIFTEENTH_OF_THE_MONTH {
    @Override
    Result judge(Draws draw) {
      return Routine.of(DAILY, t -> DAILY.day(t).getDayOfMonth() == 15).judge(draw, 119, 31);
    }
  },

  /** The fifth December is judged, with the month before it and the month after. */
  DECEMBER_PEAK_ON_GROWTH {
    @Override
    Result judge(Draws draw) {
      CaseJob job = DAILY.from(LocalDate.of(2019, 1, 1));
      double[] week = {0, -10, -5, 0, 20, 40, -30};
      IntPredicate december = t -> job.day(t).getMonth() == Month.DECEMBER;
      return new Routine(
              job,
              t -> 200 + 0.1 * t + week[t % 7] + (december.test(t) ? 200 : 0),
              december,
              200,
              8)
          .judge(draw, 1765, 92);
    }
  },

  /** One hour is far off. The same hour of the next eight days must be ordinary. */
  FREAK_VALUE_DOES_NOT_RETURN {
    @Override
    Result judge(Draws draw) {
      int freak = 4 * 168 + 61;
      return new Routine(
              CaseJob.everyMinutes(HOUR),
              t -> dailyWave(t) + (t == freak ? 80 : 0),
              t -> (t - freak) % 24 == 0,
              80,
              1)
          .judge(draw, freak + 12, 8 * 24);
    }
  },

  /** Every hour is judged, from half a day after the shift until over a week after it. */
  LEVEL_SHIFT_DOES_NOT_ECHO {
    @Override
    Result judge(Draws draw) {
      int shift = 4 * 168 + 61;
      return new Routine(
              CaseJob.everyMinutes(HOUR),
              t -> dailyWave(t) + (t >= shift ? 40 : 0),
              t -> true,
              40,
              1)
          .judge(draw, shift + 12, 8 * 24);
    }
  },

  CHANGE_OF_UNIT_UPWARD {
    @Override
    Result judge(Draws draw) {
      return OrdinaryCase.changeOfUnit(draw, 1, 1000);
    }
  },

  LEVELS_ON_GAUSSIAN_NOISE {
    @Override
    Result judge(Draws draw) {
      return Coverage.atLevels(() -> draw.gaussian(0, 1));
    }
  },

  LEVELS_ON_HEAVY_TAILS {
    @Override
    Result judge(Draws draw) {
      return Coverage.atLevels(() -> draw.studentT(3));
    }
  },

  HORIZONS_OF_A_RANDOM_WALK {
    @Override
    Result judge(Draws draw) {
      return Coverage.atHorizons(draw, 1);
    }
  },

  HORIZONS_OF_AN_AUTOREGRESSION {
    @Override
    Result judge(Draws draw) {
      return Coverage.atHorizons(draw, 0.8);
    }
  },

  HORIZONS_OF_WHITE_NOISE {
    @Override
    Result judge(Draws draw) {
      return Coverage.atHorizons(draw, 0);
    }
  },

  SHORT_AND_LONG_GAPS {
    @Override
    Result judge(Draws draw) {
      return Coverage.afterGaps(draw);
    }
  };

  // Lengths of time, in minutes.
  private static final int HOUR = 60;
  private static final int DAY = 24 * HOUR;
  private static final int WEEK = 7 * DAY;

  /** The repeats of a routine that are seen before one is judged. */
  private static final int REPEATS = 4;

  @Override
  public Result run(long seed) {
    return judge(new Draws(seed));
  }

  abstract Result judge(Draws draw);

  /** A routine by the minute of the week, from Monday's midnight, in steps of some minutes. */
  private static Result weekly(Draws draw, int step, IntPredicate running) {
    return Routine.of(CaseJob.everyMinutes(step), t -> running.test(t * step % WEEK))
        .judge(draw, REPEATS * WEEK / step, WEEK / step);
  }

  /** A job of one step at 03:05 each night, from the key's {@code firstDay} on. */
  private static Result nightly(Draws draw, int step, int firstDay) {
    IntPredicate running = t -> t * step / DAY >= firstDay && t * step % DAY == 3 * HOUR + 5;
    return Routine.of(CaseJob.everyMinutes(step), running)
        .judge(draw, (firstDay + REPEATS) * DAY / step, DAY / step);
  }

  private static boolean isBetween(int value, int from, int until) {
    return value >= from && value < until;
  }

  private static double dailyWave(int hour) {
    return 50 + 10 * Math.sin(2 * Math.PI * hour / 24);
  }
}
