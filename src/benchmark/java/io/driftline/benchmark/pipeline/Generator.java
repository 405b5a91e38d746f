package io.driftline.benchmark.pipeline;

import io.driftline.flink.ParsedType;
import io.driftline.learner.Event;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.connector.datagen.source.GeneratorFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Endless events: first every key once, then keys at random. Like a keyed Kafka partition, each
 * subtask has keys of its own. Event time moves one hour in as many events as there are keys.
 */
public final class Generator implements GeneratorFunction<Long, Event> {
  public static final int PARALLELISM = 2;
  public static final int REGRESSORS = 7;

  /** Eight coefficients, a Gaussian response, and intervals as the only stream. */
  public static final String JOB =
      """
      clock: {step: 1h, mode: continuous}
      model:
        response: {field: y, family: gaussian, variance: 1}
        components:
          - {type: trend, order: 1, noise: 1.0e-4, prior: {mean: 0, variance: 10}}
          - {type: regression, fields: [a, b, c, d, e, f, g], noise: 1.0e-4, prior: {mean: 0, variance: 10}}
      """;

  static final long STEP_MILLIS = 3_600_000;
  private static final long serialVersionUID = 1;
  private static final int ROWS = 4096;
  // Each subtask's count has a cache line of its own.
  private static final int SPACING = 32;
  private static final AtomicLongArray COUNTS = new AtomicLongArray(PARALLELISM * SPACING);

  private final Load load;
  private transient double[][] rows;
  private transient IntSupplier keys;
  private transient int subtask;
  private transient long count;

  private Generator(Load load) {
    this.load = load;
  }

  public static DataStream<Event> events(
      StreamExecutionEnvironment environment, Load load, WatermarkStrategy<Event> watermarks) {
    return environment
        .fromSource(
            new DataGeneratorSource<>(new Generator(load), Long.MAX_VALUE, ParsedType.EVENT),
            watermarks,
            "generator")
        .uid("generator");
  }

  /** The events made in this process. Back pressure keeps it close to the events learnt. */
  public static long generated() {
    return COUNTS.get(0) + COUNTS.get(SPACING);
  }

  /** A response and its regressors. */
  public static double[] row(UniformRandomProvider random) {
    double[] row = new double[1 + REGRESSORS];
    row[0] = ZigguratSampler.NormalizedGaussian.of(random).sample();
    for (int i = 1; i < row.length; i++) {
      row[i] = random.nextDouble(-1, 1);
      row[0] += row[i] / i;
    }
    return row;
  }

  @Override
  public void open(SourceReaderContext context) {
    subtask = context.getIndexOfSubtask();
    count = COUNTS.get(subtask * SPACING);
    UniformRandomProvider random =
        new XoRoShiRo128PlusPlus(0x9E3779B97F4A7C15L * (subtask + 1), count + 1);
    keys = load.sampler(load.keys() / PARALLELISM, random);
    rows = new double[ROWS][];
    Arrays.setAll(rows, i -> row(random));
  }

  @Override
  public Event map(Long index) {
    int share = load.keys() / PARALLELISM;
    long key = (count < share ? count : keys.getAsInt()) * PARALLELISM + subtask;
    Event event = Event.of("key-" + key, count * STEP_MILLIS / share, rows[(int) (count % ROWS)]);
    COUNTS.lazySet(subtask * SPACING, ++count);
    return event;
  }
}
