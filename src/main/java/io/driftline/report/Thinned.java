package io.driftline.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.ToLongFunction;

/** A sequence of any length, held as a bounded number of equal runs that are each one value. */
final class Thinned<T> {
  private final int limit;
  private final BinaryOperator<T> merge;
  private final List<T> runs = new ArrayList<>();
  private long stride = 1;
  private long count;

  /** Keeps about {@code limit} runs; {@code merge} joins a run with the one after it. */
  Thinned(int limit, BinaryOperator<T> merge) {
    this.limit = limit + limit % 2;
    this.merge = merge;
  }

  void add(T item) {
    if (count == stride * limit) {
      for (int i = 0; i < limit / 2; i++) {
        runs.set(i, merge.apply(runs.get(2 * i), runs.get(2 * i + 1)));
      }
      runs.subList(limit / 2, limit).clear();
      stride *= 2;
    }
    if (count++ % stride == 0) {
      runs.add(item);
    } else {
      runs.set(runs.size() - 1, merge.apply(runs.get(runs.size() - 1), item));
    }
  }

  List<T> runs() {
    return runs;
  }

  /** A copy of the runs in which a last one of under half the length has joined the one before. */
  List<T> evenRuns(ToLongFunction<T> length) {
    List<T> even = new ArrayList<>(runs);
    int last = even.size() - 1;
    if (last > 0 && 2 * length.applyAsLong(even.get(last)) < stride) {
      even.set(last - 1, merge.apply(even.get(last - 1), even.remove(last)));
    }
    return even;
  }

  /** How many items make a run. */
  long stride() {
    return stride;
  }
}
