package io.driftline.learner;

/**
 * One usable record of the input.
 *
 * @param key the series; for several key fields, a JSON object of their texts
 * @param time epoch milliseconds, or {@link #NO_TIME}
 * @param values one for each of {@link Model#fields()}; NaN where a response is empty
 * @param source the file, or the topic and partition, that it came from
 * @param position its line or offset there
 */
public record Event(
    String key, long time, double[] values, Action action, String source, long position)
    implements Parsed {
  /** The time of a file's rows when it has no time column. */
  public static final long NO_TIME = Long.MIN_VALUE;

  /** The key of an input that has no key field. */
  public static final String ONLY_KEY = "all";

  /** A measurement, or a question if its responses are NaN. */
  public static Event of(String key, long time, double... values) {
    return new Event(key, time, values, Action.MEASURE, "", 0);
  }

  /** Where the event came from, as a rejection states it. */
  public String origin() {
    return source.isEmpty() ? "" : source + ":" + position;
  }
}
