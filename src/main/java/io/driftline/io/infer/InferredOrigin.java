package io.driftline.io.infer;

import io.driftline.learner.Clock;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The grid on which an input's times lie.
 *
 * @param clock with an origin only if that is needed
 * @param share of the rows that lie at the start of a step
 */
record InferredOrigin(Clock clock, double share) {
  private static final double NEARLY_ALL = 0.9;

  /** A row that comes early shares the step before. An origin may do that to this share of rows. */
  private static final double FEW = 0.02;

  /** Enough times in a row to hold a month of 31 days, which tells the 30th from a month's end. */
  private static final int TRIED = 12;

  /**
   * Tries some of the times as the origin.
   *
   * @param series the earliest times of some keys
   * @param whole times from all of the input, in order
   */
  static InferredOrigin of(Clock plain, Collection<NavigableSet<Long>> series, long[] whole) {
    TreeMap<Long, Integer> rows = new TreeMap<>();
    series.forEach(times -> times.forEach(time -> rows.merge(time, 1, Integer::sum)));
    InferredOrigin without = new InferredOrigin(plain, share(plain, rows));
    if (rows.size() < 2 || without.share >= NEARLY_ALL) {
      return without;
    }
    InferredOrigin best = without;
    // A stray or a change of habit may spoil the first times.
    List<Long> tried =
        Stream.of(0, rows.size() / 2)
            .flatMap(from -> rows.keySet().stream().skip(from).limit(TRIED))
            .toList();
    for (int i = 0; i < tried.size() && best.share < 1; i++) {
      Clock clock =
          plain.withOrigin(
              LocalDateTime.ofInstant(Instant.ofEpochMilli(tried.get(i)), plain.zone()));
      double share = share(clock, rows);
      best = share > best.share ? new InferredOrigin(clock, share) : best;
    }
    TreeMap<Long, Integer> later = new TreeMap<>();
    Arrays.stream(whole).filter(time -> time > rows.lastKey()).forEach(time -> later.put(time, 1));
    long count = series.stream().mapToLong(NavigableSet::size).sum();
    boolean fits =
        best.share >= NEARLY_ALL
            && share(best.clock, later) >= NEARLY_ALL
            && (double) (steps(plain, series) - steps(best.clock, series)) <= FEW * (double) count;
    return fits ? best : without;
  }

  private static double share(Clock clock, Map<Long, Integer> rows) {
    long all = 0;
    long onGrid = 0;
    for (Map.Entry<Long, Integer> row : rows.entrySet()) {
      all += row.getValue();
      onGrid += clock.floor(row.getKey()) == row.getKey() ? row.getValue() : 0;
    }
    return all == 0 ? 1 : (double) onGrid / (double) all;
  }

  /** The steps that have a row, summed over the keys. */
  private static long steps(Clock clock, Collection<NavigableSet<Long>> series) {
    return series.stream()
        .mapToLong(times -> times.stream().map(clock::floor).distinct().count())
        .sum();
  }
}
