package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.config.Decider;
import io.driftline.testing.Await;
import io.driftline.testing.KafkaBroker;
import io.driftline.testing.LocalJob;
import io.driftline.testing.SharedBroker;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Visitors answer the job's own decisions, over a real broker. With a Gaussian response and no
 * drift the final posterior has a closed form, which a reward learnt twice or never would spoil.
 */
@ExtendWith(SharedBroker.class)
class BanditLoopIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> ARMS = List.of("a", "b", "c");
  private static final double[] MEANS = {0, 0.3, 1};
  private static final int MINUTES = 10;
  private static final int VISITORS = 100;
  private static final int REQUESTS = MINUTES * VISITORS;
  private static final String JOB =
      """
      input:
        kafka: {bootstrap-servers: "%1$s", topic: events}
        time: time
      clock: {step: 1min}
      model:
        response: {field: y, family: gaussian, variance: 1}
        components:
          - {type: trend, order: 1, per-arm: true, noise: 0, prior: {mean: 0, variance: 1}}
      bandit: {arms: [a, b, c], policy: thompson, seed: 1, wait: 3min, missing: 0}
      output:
        kafka:
          bootstrap-servers: "%1$s"
          topics:
            decisions: {topic: decisions, guarantee: at-least-once}
            estimates: estimates
            posteriors: posteriors
            rejected: rejected
      """;

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final Map<String, JsonNode> decisions = new HashMap<>();
  private final Map<Integer, List<String>> sendLater = new HashMap<>();
  private final double[] plays = new double[ARMS.size()];
  private final double[] sums = new double[ARMS.size()];
  private int replayed;
  private int duplicates;

  @Test
  void eachRewardIsLearntOnceThroughAFailureAndTheBestArmWins(KafkaBroker broker) throws Exception {
    broker.createTopics(1, "events", "decisions", "estimates", "posteriors", "rejected");
    play(broker);

    List<String> estimates = broker.readCommitted("estimates");
    assertThat(estimates).hasSize(REQUESTS);
    JsonNode last = JSON.readTree(estimates.get(REQUESTS - 1));
    for (int arm = 0; arm < ARMS.size(); arm++) {
      assertThat(last.path("mean").path(arm).asDouble())
          .isCloseTo(sums[arm] / (1 + plays[arm]), within(1e-9));
      assertThat(last.path("variance").path(arm).asDouble())
          .isCloseTo(1 / (1 + plays[arm]), within(1e-9));
    }
    assertThat(broker.readCommitted("rejected"))
        .hasSize(duplicates)
        .allMatch(record -> record.contains("duplicate"));
    assertThat(replayed).isGreaterThanOrEqualTo(VISITORS);
    assertThat(shareOfBest(0)).isLessThan(0.5);
    assertThat(shareOfBest(MINUTES - 1)).isGreaterThan(0.9);
    List<String> posteriors = broker.readCommitted("posteriors");
    Decider decider =
        Decider.load(posteriors.get(posteriors.size() - 1).getBytes(StandardCharsets.UTF_8));
    assertThat(decider.decide("next", 0, Map.of()).arm()).isEqualTo("c");
  }

  private void play(KafkaBroker broker) throws Exception {
    try (LocalJob job = new LocalJob(JOB.formatted(broker.bootstrapServers()), folder, Map.of());
        KafkaConsumer<String, String> consumer = broker.consumer("decisions")) {
      for (int minute = 0; minute < MINUTES; minute++) {
        ask(broker, consumer, minute);
        if (minute == 2) {
          job.checkpoint();
        } else if (minute == 4) {
          // Decisions are pending in the checkpoint, and two minutes' work is in none.
          job.replaceTaskManager();
        }
      }
      for (int minute = MINUTES; minute < MINUTES + 3; minute++) {
        broker.produce("events", 0, sendLater.getOrDefault(minute, List.of()));
      }
      // One more request moves event time past every wait.
      broker.produce("events", 0, List.of(event(MINUTES + 4, "decide", "last", "")));
      job.checkpointUntil(
          "every reward is committed", () -> broker.readCommitted("estimates").size() >= REQUESTS);
      job.checkpoint();
    }
  }

  private void ask(KafkaBroker broker, KafkaConsumer<String, String> consumer, int minute)
      throws IOException {
    List<String> events = new ArrayList<>(sendLater.getOrDefault(minute, List.of()));
    ids(minute).forEach(id -> events.add(event(minute, "decide", id, "")));
    broker.produce("events", 0, events);
    Await.until(
        "the decisions of minute " + minute,
        () -> {
          for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(200))) {
            JsonNode decision = JSON.readTree(record.value());
            JsonNode earlier = decisions.putIfAbsent(decision.path("id").asText(), decision);
            assertThat(earlier).isIn(null, decision);
            replayed += earlier == null ? 0 : 1;
          }
          return decisions.size() >= (minute + 1) * VISITORS;
        });
    ids(minute).forEach(id -> answer(minute, id));
  }

  /** One reward in ten is lost and so counts as 0; the rest are delayed, and some sent twice. */
  private void answer(int minute, String id) {
    int arm = ARMS.indexOf(decisions.get(id).path("arm").asText());
    plays[arm]++;
    if (random.nextInt(10) > 0) {
      double y = MEANS[arm] + random.nextGaussian();
      sums[arm] += y;
      int copies = random.nextInt(5) == 0 ? 2 : 1;
      duplicates += copies - 1;
      for (int copy = 0; copy < copies; copy++) {
        int due = minute + 1 + random.nextInt(3);
        sendLater
            .computeIfAbsent(due, key -> new ArrayList<>())
            .add(event(due, "reward", id, ",\"y\":" + y));
      }
    }
  }

  private double shareOfBest(int minute) {
    return ids(minute).stream()
            .filter(id -> decisions.get(id).path("arm").asText().equals("c"))
            .count()
        / (double) VISITORS;
  }

  private static List<String> ids(int minute) {
    return IntStream.range(0, VISITORS).mapToObj(visitor -> minute + "-" + visitor).toList();
  }

  private static String event(int minute, String type, String id, String more) {
    Instant time = Instant.parse("2025-01-01T00:00:00Z").plusSeconds(60L * minute);
    return "{\"time\":\"%s\",\"type\":\"%s\",\"id\":\"%s\"%s}".formatted(time, type, id, more);
  }
}
