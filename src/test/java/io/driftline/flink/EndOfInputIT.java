package io.driftline.flink;

import static io.driftline.testing.Cli.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.flink.operator.Harness;
import io.driftline.testing.KafkaBroker;
import io.driftline.testing.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What a job writes when its input ends depends on the measurements alone, and is all there. */
@ExtendWith(SharedBroker.class)
class EndOfInputIT {
  private static final String JOB = Harness.LEVEL + "monitor: {heartbeat: 1d, horizon: 3}\n";
  private static final String QUESTION = event("k0", "2024-02-19", null);

  @TempDir Path folder;
  private int runs;

  @Test
  void aBoundedTopicEndsAtItsLastMeasurementWhateverTheParallelism(KafkaBroker broker)
      throws IOException {
    broker.createTopics(3, "ending");
    send(broker, events());
    String input =
        "input: {key: key, time: time, kafka: {bootstrap-servers: '%s', topic: ending, bounded: true}}"
            .formatted(broker.bootstrapServers());
    List<String> alone = run(input, 1);

    // The last measurement is on the 10th, so each other key has missed the 4th to the 9th.
    assertThat(alone).filteredOn(record -> record.contains("\"tick\"")).hasSize(7 * 6);
    assertThat(run(input, 4)).isEqualTo(alone);
    send(broker, List.of(QUESTION));
    assertOnlyAnswers(run(input, 1), alone);
    assertOnlyAnswers(run(input, 3), alone);
  }

  @Test
  void aQuestionDoesNotLengthenAFile() throws IOException {
    String input = "input: {key: key, time: time, file: events.jsonl}";
    List<String> events = events();
    Files.write(folder.resolve("events.jsonl"), events);
    List<String> alone = run(input, 1);
    events.add(QUESTION);
    Files.write(folder.resolve("events.jsonl"), events);

    assertOnlyAnswers(run(input, 2), alone);
  }

  @Test
  void checkpointsThatInterruptTheLastTimersLoseNothing() throws IOException {
    int keys = 20_000;
    List<String> events = new ArrayList<>(List.of(event("last", "2024-01-03", 1)));
    IntStream.range(0, keys).forEach(key -> events.add(event("k" + key, "2024-01-01", 1)));
    Files.write(folder.resolve("events.jsonl"), events);

    List<String> records =
        run(
            "input: {key: key, time: time, file: events.jsonl}",
            1,
            "-Dexecution.checkpointing.interval=50ms",
            "-Dexecution.checkpointing.unaligned.enabled=true");

    assertThat(count(records, "\"horizon\"")).isEqualTo(3 * (keys + 1));
    assertThat(count(records, "\"tick\"")).isEqualTo(2 * keys);
  }

  private static void assertOnlyAnswers(List<String> asked, List<String> alone) {
    List<String> rest = new ArrayList<>(asked);
    rest.removeIf(
        record -> record.contains("\"time\":\"2024-02-19T00:00:00Z\",\"kind\":\"event\""));
    assertThat(rest).hasSize(asked.size() - 1).isEqualTo(alone);
  }

  /** Eight keys for three days, of which the first goes on for ten. */
  private static List<String> events() {
    List<String> events = new ArrayList<>();
    for (int day = 1; day <= 10; day++) {
      for (int key = 0; key < (day <= 3 ? 8 : 1); key++) {
        events.add(event("k" + key, "2024-01-%02d".formatted(day), day + key));
      }
    }
    return events;
  }

  private static String event(String key, String date, Integer y) {
    return "{\"key\":\"%s\",\"time\":\"%s\",\"y\":%s}".formatted(key, date, y);
  }

  private static void send(KafkaBroker broker, List<String> events) {
    broker.produce(
        events.stream()
            .map(event -> new ProducerRecord<>("ending", event.split(",")[0], event))
            .toList());
  }

  private static long count(List<String> records, String text) {
    return records.stream().filter(record -> record.contains(text)).count();
  }

  private List<String> run(String input, int parallelism, String... options) throws IOException {
    Path out = folder.resolve("out" + ++runs);
    Path job = Files.writeString(folder.resolve("job.yaml"), JOB + input);
    List<Object> command =
        new ArrayList<>(
            List.of("run", job, "--output", out, "-Dparallelism.default=" + parallelism));
    command.addAll(List.of(options));
    succeed(command.toArray());
    List<String> records = new ArrayList<>();
    for (String stream : List.of("estimates", "intervals", "alerts", "forecasts")) {
      records.addAll(Files.readAllLines(out.resolve(stream + ".jsonl")));
    }
    return records.stream().sorted().toList();
  }
}
