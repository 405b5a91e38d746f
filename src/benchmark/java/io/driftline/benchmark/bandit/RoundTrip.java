package io.driftline.benchmark.bandit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.flink.FlinkDefaults;
import io.driftline.flink.JobGraph;
import io.driftline.testing.Await;
import io.driftline.testing.KafkaBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The time from request to decision through a real broker and the job, on the paper's model. Each
 * decision is rewarded. A request's time runs from when it was due to be sent, so a stall counts
 * against every request that it holds up.
 */
final class RoundTrip {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int RATE = 1000;
  private static final long NANOS_APART = 1_000_000_000L / RATE;
  private static final int WARM_UP_SECONDS = 30;
  private static final int KEYS = 10;
  private static final String ENDS =
      """
      input:
        kafka: {bootstrap-servers: "%1$s", topic: events}
        key: segment
      output:
        kafka:
          bootstrap-servers: "%1$s"
          topics:
            decisions: {topic: decisions, guarantee: at-least-once}
      """;

  private final SignUps world = new SignUps(10, 1e5, 1);
  private final KafkaBroker broker;
  private final Job job;
  private final double[][] visitors;

  private RoundTrip(KafkaBroker broker, int seconds) {
    this.broker = broker;
    job =
        JobFile.parse(
            world.jobFile("moments", "thompson", 1) + ENDS.formatted(broker.bootstrapServers()));
    visitors = new double[RATE * (WARM_UP_SECONDS + seconds)][];
    Arrays.setAll(visitors, i -> world.nextVisitor());
  }

  static void run(int seconds) throws Exception {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
    Path folder = Files.createTempDirectory("driftline-bandit");
    try (KafkaBroker broker = KafkaBroker.start(folder.resolve("kafka"))) {
      broker.createTopics(1, "events", "decisions");
      double[] millis = new RoundTrip(broker, seconds).measure(folder);
      Arrays.sort(millis);
      System.out.printf(
          "%nRequest to decision through Kafka, %,d requests and as many rewards a second, for %d s after %d s of warm-up%n  p50 %.1f ms, p99 %.1f ms, slowest %.1f ms%n",
          RATE,
          seconds,
          WARM_UP_SECONDS,
          millis[millis.length / 2],
          millis[millis.length * 99 / 100],
          millis[millis.length - 1]);
    } finally {
      FileUtils.deleteDirectoryQuietly(folder.toFile());
    }
  }

  private double[] measure(Path folder) throws Exception {
    JobClient client = start(folder);
    try (KafkaProducer<String, String> producer = broker.producer();
        KafkaConsumer<String, String> consumer = broker.consumer("decisions")) {
      send(producer, "decide", -1, visitors[0]);
      Await.until("the first decision", () -> !consumer.poll(Duration.ofSeconds(1)).isEmpty());
      long start = System.nanoTime();
      CompletableFuture<Void> asking =
          CompletableFuture.runAsync(() -> ask(producer, start), task -> new Thread(task).start());
      double[] millis = listen(consumer, producer, start);
      asking.join();
      return Arrays.copyOfRange(millis, RATE * WARM_UP_SECONDS, millis.length);
    } finally {
      client.cancel().get();
      client.getJobExecutionResult().exceptionally(cancelled -> null).get();
    }
  }

  private JobClient start(Path folder) throws Exception {
    Configuration options =
        Configuration.fromMap(
            Map.of(
                "parallelism.default",
                "1",
                "execution.buffer-timeout.interval",
                "5ms",
                "rest.bind-port",
                "0",
                "rest.bind-address",
                "127.0.0.1",
                "jobmanager.bind-host",
                "127.0.0.1",
                "taskmanager.bind-host",
                "127.0.0.1",
                "execution.checkpointing.dir",
                folder.resolve("checkpoints").toUri().toString()));
    options.addAll(FlinkDefaults.missingFrom(options, true));
    StreamExecutionEnvironment environment =
        StreamExecutionEnvironment.createLocalEnvironment(options);
    JobGraph.build(environment, job, false);
    return environment.executeAsync("bandit");
  }

  private void ask(KafkaProducer<String, String> producer, long start) {
    for (int id = 0; id < visitors.length; id++) {
      long due = start + id * NANOS_APART;
      while (System.nanoTime() < due) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      send(producer, "decide", id, visitors[id]);
    }
  }

  private double[] listen(
      KafkaConsumer<String, String> consumer, KafkaProducer<String, String> producer, long start)
      throws IOException {
    double[] millis = new double[visitors.length];
    long limit = start + visitors.length * NANOS_APART + Await.LIMIT.toNanos();
    for (int answered = 0; answered < millis.length; ) {
      if (System.nanoTime() > limit) {
        throw new IllegalStateException("only " + answered + " requests were answered");
      }
      for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(100))) {
        JsonNode decision = JSON.readTree(record.value());
        int id = decision.path("id").asInt();
        if (id >= 0 && millis[id] == 0) {
          millis[id] = (System.nanoTime() - start - id * NANOS_APART) / 1e6;
          answered++;
          // The responses are the last visitor's: here only the work of learning them matters.
          double[] responses = new double[SignUps.RESPONSES];
          world.respond(decision.path("arm").asInt(), responses);
          send(producer, "reward", id, responses);
        }
      }
    }
    return millis;
  }

  private void send(KafkaProducer<String, String> producer, String type, int id, double[] values) {
    Map<String, Object> event = new HashMap<>(DecisionTime.context(job.model().fields(), values));
    String key = "s" + Math.floorMod(id, KEYS);
    event.putAll(Map.of("type", type, "id", id, "segment", key));
    producer.send(new ProducerRecord<>("events", key, JSON.valueToTree(event).toString()));
  }
}
