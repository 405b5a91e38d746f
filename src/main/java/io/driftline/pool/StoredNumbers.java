package io.driftline.pool;

/**
 * Writes or reads a state as named numbers. A state passes each of its fields through here and
 * keeps what comes back, so one method states its format: the order of the calls is that of the
 * bytes, and the names are those of an export.
 */
public interface StoredNumbers {
  /** What can be stored so. */
  interface State {
    void exchange(StoredNumbers stored);
  }

  boolean isReading();

  double number(String name, double value);

  double[] numbers(String name, double[] values);

  /** Epoch milliseconds, or {@link Long#MIN_VALUE} for none. */
  long time(String name, long time);

  /** Where the fields of a part of the state go. */
  StoredNumbers part(String name);
}
