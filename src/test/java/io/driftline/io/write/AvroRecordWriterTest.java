package io.driftline.io.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.bandit.Decision;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.config.Stream;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import io.driftline.testing.AvroRecords;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class AvroRecordWriterTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String KEY = "{\"name\":\"up\",\"labels\":{\"env\":\"prod\"}}";
  private static final String SCALAR = "response: {field: y}";
  private static final Alert ALERT =
      new Alert(
          KEY,
          1000,
          Alert.Kind.SHIFT,
          Alert.Direction.UP,
          3,
          1,
          Double.NaN,
          "7f",
          0.5,
          1.5,
          "It rose.");

  private static Job job(String model) {
    return JobFile.parse("input: {key: [name, labels]}\nclock: {step: 1d}\nmodel: {" + model + "}");
  }

  /** By the schema that ships, a record has the fields of its JSON, in their order. */
  private static void assertSame(Job job, Stream stream, Function<RecordEncoder, byte[]> record)
      throws IOException {
    byte[] message = record.apply(RecordEncoder.avro(job, 258));
    assertThat(message).startsWith(0, 0, 0, 1, 2);
    ObjectNode avro = AvroRecords.read(AvroSchemas.of(job, stream), message);
    ObjectNode json = (ObjectNode) JSON.readTree(record.apply(RecordEncoder.json(job)));
    if (json.has("key")) {
      assertThat(avro.remove("key_fields"))
          .isEqualTo(JSON.valueToTree(Map.of("name", "up", "labels.env", "prod")));
      json.put("key", KEY);
    }
    if (stream == Stream.INTERVALS && job.bandit() == null) {
      json.put("arm", "");
    }
    if (json.has("examples")) {
      json.putArray("examples").add(KEY);
    }
    assertThat(avro).hasToString(json.toString());
  }

  private static void assertBands(Job job, double[] y, double[] others) throws IOException {
    Interval interval =
        new Interval(KEY, 0, Interval.Kind.EVENT, y, others, y, others, -1, y, others, true);
    assertSame(job, Stream.INTERVALS, out -> out.encode(interval));
    assertSame(
        job, Stream.FORECASTS, out -> out.encode(new Forecast(KEY, 0, 3, others, y, others)));
  }

  @Test
  void everyStreamSaysWhatItsJsonSays() throws IOException {
    Job job = job(SCALAR);
    assertBands(job, new double[] {Double.NaN}, new double[] {0.1});
    assertSame(job, Stream.ALERTS, out -> out.encode(ALERT));
    assertSame(job, Stream.INCIDENTS, out -> out.encode(Incident.openedBy(ALERT)));
    assertSame(
        job,
        Stream.ESTIMATES,
        out ->
            out.encode(
                new Estimate(
                    KEY, Event.NO_TIME, List.of("level"), new double[] {1}, new double[] {2})));
    assertSame(job, Stream.DECISIONS, out -> out.encode(new Decision(KEY, 0, "7", "b", 0.5)));
    assertSame(
        job,
        Stream.REJECTED,
        out -> out.encode(new Rejection(Rejection.Cause.LIMIT, "why", "f:1", "x")));
  }

  @Test
  void severalResponsesAreLists() throws IOException {
    Job job =
        JobFile.parse(
            "input: {key: [name, labels]}\nclock: {step: 1d}\n",
            JobFile.read(Path.of("examples/multivariate.yaml")).model());
    assertBands(job, new double[] {1, Double.NaN}, new double[] {0.1, 0.2});
  }
}
