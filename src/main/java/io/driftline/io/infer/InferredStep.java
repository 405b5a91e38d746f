package io.driftline.io.infer;

import io.driftline.learner.Span;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The step that the gaps between a key's times suggest.
 *
 * @param regular whether the gaps are whole numbers of steps
 */
record InferredStep(Span span, boolean regular) {
  private static final long DAY = 86_400_000;
  private static final double MONTH = Span.parse("1mo").millis();
  private static final double NEARLY_ALL = 0.9;
  private static final double MOST = 0.75;
  private static final long COARSE = Span.parse("5min").millis();
  private static final int ENOUGH_STEPS = 20;
  private static final List<Span> ROUND =
      Stream.of(
              "1ms 2ms 5ms 10ms 20ms 50ms 100ms 200ms 500ms 1s 2s 5s 10s 15s 30s 1min 2min 5min",
              "10min 15min 30min 1h 2h 3h 4h 6h 12h 1d 1w 1mo 3mo 1y 10y 100y")
          .flatMap(line -> Stream.of(line.split(" ", -1)))
          .map(Span::parse)
          .toList();

  static InferredStep of(Collection<NavigableSet<Long>> series, ZoneId zone) {
    List<Long> gaps = gaps(series, zone);
    if (gaps.isEmpty()) {
      return new InferredStep(Span.parse("1d"), true);
    }
    long median = gaps.get(gaps.size() / 2);
    List<Long> months = gaps.stream().map(InferredStep::months).filter(n -> n > 0).toList();
    // Four-weekly and thirty-day data are nearly monthly, but their step never varies.
    boolean fixed =
        gaps.size() > 3
            && gaps.stream().allMatch(gap -> gap % gaps.get(0) == 0)
            && median < 360 * DAY;
    if (!fixed && months.size() >= NEARLY_ALL * gaps.size()) {
      long count = Math.min(12_000, Math.max(1, divisor(months)));
      return new InferredStep(
          count % 12 == 0 ? new Span(count / 12, Span.Unit.YEAR) : new Span(count, Span.Unit.MONTH),
          true);
    }
    long divisor = divisor(gaps);
    if (divisor == 0 && gaps.stream().allMatch(gap -> gap % DAY == 0)) {
      divisor = isWeekly(gaps, median) ? median : DAY;
    }
    if (divisor > 0 && divisor < 365_000 * DAY && (divisor >= DAY || median <= 20 * divisor)) {
      return new InferredStep(span(divisor), true);
    }
    Span nearest =
        ROUND.stream()
            .min(Comparator.comparingDouble(s -> Math.abs(Math.log((double) s.millis() / median))))
            .orElseThrow();
    return new InferredStep(nearest, false);
  }

  /**
   * The step for raw events that span so many milliseconds. Coarse times keep their own; finer ones
   * get the longest round step of which there are enough to learn from.
   */
  InferredStep forRawEvents(long length) {
    if (regular && span.millis() >= COARSE) {
      return this;
    }
    return new InferredStep(
        Stream.of("1d", "1h", "1min")
            .map(Span::parse)
            .filter(step -> length >= ENOUGH_STEPS * step.millis())
            .findFirst()
            .orElse(Span.parse("1s")),
        true);
  }

  /** A holiday moves a weekly row to another day, which spoils the gaps on both of its sides. */
  private static boolean isWeekly(List<Long> gaps, long median) {
    return median % (7 * DAY) == 0
        && gaps.stream().filter(gap -> gap % median == 0).count() >= MOST * gaps.size();
  }

  /** In order of size. Those of about a day or more are by the wall clock. */
  private static List<Long> gaps(Collection<NavigableSet<Long>> series, ZoneId zone) {
    List<Long> gaps = new ArrayList<>();
    for (NavigableSet<Long> times : series) {
      Long before = null;
      for (long time : times) {
        if (before != null) {
          long gap = time - before;
          gaps.add(
              gap < DAY * 0.9 ? gap : Math.max(1, gap + offset(time, zone) - offset(before, zone)));
        }
        before = time;
      }
    }
    gaps.sort(null);
    return gaps;
  }

  private static long offset(long time, ZoneId zone) {
    return 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
  }

  /** The gap in months, give or take the days by which month ends differ; 0 if it is no such. */
  private static long months(long gap) {
    long count = Math.round(gap / MONTH);
    return Math.abs(gap - count * MONTH) <= 4.0 * DAY ? count : 0;
  }

  /** The longest gap that occurs often and divides nearly all; 0 if there is none. */
  private static long divisor(List<Long> gaps) {
    TreeMap<Long, Integer> counts = new TreeMap<>();
    gaps.forEach(gap -> counts.merge(gap, 1, Integer::sum));
    for (Map.Entry<Long, Integer> candidate : counts.descendingMap().entrySet()) {
      long length = candidate.getKey();
      if (50L * candidate.getValue() >= gaps.size()
          && gaps.stream().filter(gap -> gap % length == 0).count() >= NEARLY_ALL * gaps.size()) {
        return length;
      }
    }
    return 0;
  }

  private static Span span(long millis) {
    return Stream.of("1w", "1d", "1h", "1min", "1s", "1ms")
        .map(Span::parse)
        .filter(unit -> millis % unit.millis() == 0)
        .map(unit -> new Span(millis / unit.millis(), unit.unit()))
        .findFirst()
        .orElseThrow();
  }
}
