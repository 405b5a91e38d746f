package io.driftline.io.write;

import io.driftline.bandit.Decision;
import io.driftline.config.Job;
import io.driftline.config.Output;
import io.driftline.config.Stream;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.Rejection;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes output records, without their line end. It serves one thread. */
public final class RecordEncoder {
  private static final double[] NONE = {};
  private static final Alert BLANK_ALERT =
      new Alert("", 0, Alert.Kind.SHIFT, Alert.Direction.UP, 0, 0, 0);

  private final Job job;
  private final RecordWriter out;
  private final TimeWriter times;
  private final List<String> names;
  private final List<String> responses;
  private final List<String> signals;

  public RecordEncoder(Job job) {
    this(
        job,
        job.output().kafka() == null && job.output().format() == Output.Format.CSV
            ? new CsvRecordWriter(job.input().keyFields(), false)
            : new JsonRecordWriter(job.input().keyFields()));
  }

  /** Writes JSON, whatever the format of the job's files. */
  public static RecordEncoder json(Job job) {
    return new RecordEncoder(job, new JsonRecordWriter(job.input().keyFields()));
  }

  /** Writes the records of one stream as Avro, whose schema has this id in a registry. */
  public static RecordEncoder avro(Job job, int schemaId) {
    return new RecordEncoder(
        job, new AvroRecordWriter(schemaId, job.input().keyFields(), AvroSchemas.needsLists(job)));
  }

  private RecordEncoder(Job job, RecordWriter out) {
    this.job = job;
    this.out = out;
    times = new TimeWriter(job.clock().zone());
    names = job.model().names();
    responses = labels(job.model().fields(), job.model().responses());
    signals = labels(job.model().fields(), job.model().signals());
  }

  /** The response fields or levels if there is one for each entry, and otherwise 1, 2, .... */
  private static List<String> labels(List<Field> fields, int count) {
    List<String> labels =
        fields.stream()
            .filter(Field::response)
            .flatMap(f -> (f.levels().isEmpty() ? List.of(f.name()) : f.levels()).stream())
            .toList();
    return labels.size() == count
        ? labels
        : IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
  }

  public byte[] encode(Estimate estimate) {
    begin(estimate.key(), estimate.time());
    out.texts("names", estimate.names());
    out.numbers("mean", estimate.mean(), names, true);
    out.numbers("variance", estimate.variance(), names, true);
    return out.end();
  }

  public byte[] encode(Interval interval) {
    begin(interval.key(), interval.time());
    out.text("kind", interval.kind() == Interval.Kind.EVENT ? "event" : "tick");
    out.numbers("y", interval.y(), responses, false);
    band(interval.mean(), interval.lower(), interval.upper());
    out.number("log_density", interval.logDensity());
    out.numbers("signal_mean", interval.signalMean(), signals, false);
    out.numbers("signal_variance", interval.signalVariance(), signals, false);
    out.flag("late", interval.late());
    // Avro's schema is the same for every job.
    if (job.bandit() != null || out instanceof AvroRecordWriter) {
      out.text("arm", interval.arm());
    }
    return out.end();
  }

  public byte[] encode(Alert alert) {
    begin(alert.key(), alert.time());
    out.text("kind", label(alert.kind()));
    out.text("direction", label(alert.direction()));
    out.number("score", alert.score());
    out.number("expected", alert.expected());
    out.number("observed", alert.observed());
    out.text("id", alert.id());
    out.number("lower", alert.lower());
    out.number("upper", alert.upper());
    out.text("reason", alert.reason());
    return out.end();
  }

  public byte[] encode(Incident incident) {
    begin(incident.key(), incident.time());
    out.text("id", incident.id());
    out.text("status", label(incident.status()));
    out.time("start", incident.start(), times);
    out.time("end", incident.end(), times);
    out.whole("count", incident.count());
    out.keys("examples", List.of(incident.examples()));
    out.text("kind", label(incident.kind()));
    out.text("direction", label(incident.direction()));
    out.number("expected", incident.expected());
    out.number("observed", incident.observed());
    out.text("reason", incident.reason());
    return out.end();
  }

  public byte[] encode(Forecast forecast) {
    begin(forecast.key(), forecast.time());
    out.whole("horizon", forecast.horizon());
    band(forecast.mean(), forecast.lower(), forecast.upper());
    return out.end();
  }

  public byte[] encode(Decision decision) {
    begin(decision.key(), decision.time());
    out.text("id", decision.id());
    out.text("arm", decision.arm());
    out.number("probability", decision.probability());
    return out.end();
  }

  public byte[] encode(Rejection rejection) {
    out.begin();
    out.text("cause", label(rejection.cause()));
    out.text("reason", rejection.reason());
    out.text("source", rejection.source());
    out.text("record", rejection.record());
    return out.end();
  }

  /** The first line of a stream's file; null unless the output is CSV. */
  public byte @Nullable [] header(Stream stream) {
    if (!(out instanceof CsvRecordWriter)) {
      return null;
    }
    RecordEncoder header =
        new RecordEncoder(job, new CsvRecordWriter(job.input().keyFields(), true));
    return switch (stream) {
      case ESTIMATES, SMOOTHED, POSTERIORS -> header.encode(new Estimate("", 0, names, NONE, NONE));
      case INTERVALS ->
          header.encode(
              new Interval(
                  "", 0, Interval.Kind.EVENT, NONE, NONE, NONE, NONE, 0, NONE, NONE, false));
      case ALERTS -> header.encode(BLANK_ALERT);
      case INCIDENTS -> header.encode(Incident.openedBy(BLANK_ALERT));
      case FORECASTS -> header.encode(new Forecast("", 0, 0, NONE, NONE, NONE));
      case DECISIONS -> header.encode(new Decision("", 0, "", "", 0));
      case REJECTED -> header.encode(new Rejection(Rejection.Cause.LIMIT, "", "", ""));
    };
  }

  /** An event as a JSON object. */
  public String describe(Event event) {
    return EventText.describe(job, event, times.write(event.time()));
  }

  private void begin(String key, long time) {
    out.begin();
    out.key(key);
    out.time("time", time, times);
  }

  private void band(double[] mean, double[] lower, double[] upper) {
    out.numbers("mean", mean, responses, false);
    out.numbers("lower", lower, responses, false);
    out.numbers("upper", upper, responses, false);
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
