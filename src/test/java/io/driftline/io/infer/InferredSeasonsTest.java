package io.driftline.io.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.learner.Clock;
import io.driftline.learner.Seasons;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InferredSeasonsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({
    "1min, 5000, 90",
    "5min, 4000, 18",
    "5min, 2000, 37",
    "1d, 400, 14",
    "event, 9000, 1000"
  })
  void findsASpikeUnderATrendAndTheCalendarsWave(String step, int length, int period) {
    double season = Seasons.of(clock(step)).stream().findFirst().orElse(Double.POSITIVE_INFINITY);
    double[] y = noisy(length, 0.7, t -> 0.01 * t + 10 * wave(t, season) + 25 * spike(t, period));
    assertThat(found(step, y)).containsExactly((double) period);
  }

  @ParameterizedTest
  @CsvSource({
    "1d, 365, 10",
    "1d, 365, 14",
    "1d, 1100, 28",
    "1y, 100, 11",
    "event, 120, 12",
    "event, 500, 24"
  })
  void findsAWaveUnderATrend(String step, int length, int period) {
    double[] y = noisy(length, 0.6, t -> 0.05 * t + 4 * wave(t, period));
    assertThat(found(step, y)).containsExactly((double) period);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void theTideStaysInPhaseForAYear(double missing) {
    double tide = 12.4206;
    double[] y =
        noisy(
            8766,
            0.7,
            t -> random.nextDouble() < missing ? Double.NaN : 3 * (wave(t, tide) + wave(t, 24)));
    List<Double> found = found("1h", y);
    assertThat(found).hasSize(1);
    assertThat(8766 / found.get(0)).isCloseTo(8766 / tide, within(0.03));
  }

  @Test
  void givesTheFundamentalOfAnyShape() {
    assertThat(found("event", noisy(600, 0, t -> 2 * wave(t, 24) + 4 * wave(t, 12))))
        .containsExactly(24.0);
    assertThat(found("event", noisy(2000, 0, t -> t % 50 < 25 ? 8 : 0))).containsExactly(50.0);
    assertThat(found("event", noisy(200, 0, t -> t % 2 * 4))).containsExactly(2.0);
    assertThat(found("event", series(500, t -> spike(t, 37)))).containsExactly(37.0);
  }

  @Test
  void aSpikeWhosePeriodIsNotWholeGivesOnePeriod() {
    List<Double> found = found("event", noisy(3000, 0, t -> t % 37.3 < 1 ? 20 : 0));
    assertThat(found).hasSize(1);
    assertThat(found.get(0)).isCloseTo(37.3, within(0.005));
  }

  @Test
  void aPeriodWithTooFewCyclesDoesNotGiveItsHalf() {
    for (int repeat = 0; repeat < 10; repeat++) {
      assertThat(found("event", noisy(400, 0, t -> 40 * spike(t, 92)))).isEmpty();
    }
  }

  @Test
  void aSeasonMayGrowWithItsSeries() {
    double[] y = noisy(144, 0, t -> 100 * Math.exp(0.012 * t) * (1 + 0.2 * wave(t, 12)));
    assertThat(found("event", y)).containsExactly(12.0);
  }

  @Test
  void givesTheTwoClearestOfThreeAndNotTheirCommonMultiple() {
    double[] y = noisy(1500, 0, t -> 4 * wave(t, 10) + 4 * wave(t, 14) + 0.7 * wave(t, 23));
    assertThat(found("event", y)).containsExactly(10.0, 14.0);
  }

  @Test
  void leavesToTheCalendarWhatItExplains() {
    IntToDoubleFunction office = t -> t % 288 >= 108 && t % 288 < 216 && t / 288 % 7 < 5 ? 80 : 0;
    assertThat(found("5min", noisy(8064, 0, office))).isEmpty();
    assertThat(found("5min", noisy(8064, 0, t -> office.applyAsDouble(t) + 20 * spike(t, 37))))
        .containsExactly(37.0);
    assertThat(found("5min", noisy(4000, 0, t -> 50 * spike(t, 144)))).isEmpty();
    assertThat(found("1h", noisy(2000, 0.5, t -> 5 * wave(t, 12) + 9 * spike(t, 3)))).isEmpty();
    assertThat(found("1d", noisy(1100, 0, t -> day(t + 1).getDayOfMonth() == 1 ? 40 : 0)))
        .isEmpty();
    assertThat(found("1d", noisy(2000, 0, t -> day(t).getMonthValue() == 12 ? 40 : 0))).isEmpty();
    assertThat(found("1mo", noisy(240, 0, t -> 3 * weekdaysInMonth(t)))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"event, 20", "event, 60", "1mo, 150", "1d, 800", "5min, 2000"})
  void findsNothingInNoise(String step, int length) {
    for (int repeat = 0; repeat < 10; repeat++) {
      int shift = random.nextInt(length);
      List<double[]> kinds =
          List.of(
              noisy(length, 0, t -> 0),
              noisy(length, 0.8, t -> 0),
              noisy(length, 1, t -> 0),
              noisy(length, 0.3, t -> 50 * Math.exp(3.0 * t / length)),
              noisy(length, 0, t -> t < shift ? 0 : 20),
              series(length, t -> random.nextDouble() < 0.03 ? random.nextInt(1, 4) : 0));
      assertThat(kinds).allSatisfy(y -> assertThat(found(step, y)).isEmpty());
    }
  }

  @Test
  void findsNothingInASeriesWithoutNoise() {
    assertThat(found("1d", series(500, t -> 0.1))).isEmpty();
    assertThat(found("event", series(500, t -> 3 + 0.1 * t))).isEmpty();
    assertThat(found("1d", series(500, t -> t + 0.1 * (t % 7)))).isEmpty();
  }

  @Test
  void aCycleThatWandersInPhaseSeldomPasses() {
    int passed = 0;
    for (int repeat = 0; repeat < 100; repeat++) {
      // An AR(2) series whose spectrum peaks at about 11 steps.
      double[] y = new double[150];
      for (int t = 2; t < y.length; t++) {
        y[t] = 1.5 * y[t - 1] - 0.8 * y[t - 2] + random.nextGaussian();
      }
      passed += found("1y", y).isEmpty() ? 0 : 1;
    }
    assertThat(passed).isLessThanOrEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"3, false", "4, true"})
  void aQuarterOfTheKeysMustShowIt(int periodic, boolean added) {
    double[][] keys = new double[16][];
    Arrays.setAll(keys, key -> noisy(300, 0, t -> key >= 16 - periodic ? 3 * wave(t, 10) : 0));
    assertThat(found("1d", keys)).isEqualTo(added ? List.of(10.0) : List.of());
  }

  private static List<Double> found(String step, double[]... keys) {
    List<SteppedSeries> series = Arrays.stream(keys).map(y -> new SteppedSeries(0, y)).toList();
    return InferredSeasons.of(series, clock(step), Seasons.of(clock(step))).found();
  }

  private static Clock clock(String step) {
    return step.equals("event") ? Clock.EVENT : Clock.grid(step);
  }

  /** A curve under AR(1) noise with innovations of variance 1. */
  private double[] noisy(int length, double persistence, IntToDoubleFunction curve) {
    double[] y = series(length, curve);
    double noise = 0;
    for (int t = 0; t < length; t++) {
      noise = persistence * noise + random.nextGaussian();
      y[t] += noise;
    }
    return y;
  }

  private static double[] series(int length, IntToDoubleFunction curve) {
    return IntStream.range(0, length).mapToDouble(curve).toArray();
  }

  private static double wave(int t, double period) {
    return Math.sin(2 * Math.PI * t / period + 1);
  }

  private static double spike(int t, int period) {
    return t % period == 1 ? 1 : 0;
  }

  private static LocalDate day(int t) {
    return LocalDate.ofEpochDay(t);
  }

  private static double weekdaysInMonth(int month) {
    LocalDate first = LocalDate.EPOCH.plusMonths(month);
    return first
        .datesUntil(first.plusMonths(1))
        .filter(d -> d.getDayOfWeek().getValue() < 6)
        .count();
  }
}
