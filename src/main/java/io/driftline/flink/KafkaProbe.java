package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.config.Input;
import io.driftline.config.JobFileException;
import io.driftline.io.UnusableInputException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Looks for the input topic before Flink starts, which would otherwise retry without a word. */
@Internal
public final class KafkaProbe {
  private KafkaProbe() {}

  public static void check(Input.KafkaInput input) throws IOException, InterruptedException {
    try (Admin admin =
        Admin.create(
            KafkaEnds.properties(
                input.cluster(),
                Map.of("request.timeout.ms", "15000", "default.api.timeout.ms", "15000")))) {
      admin.describeTopics(List.of(input.topic())).allTopicNames().get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        throw new UnusableInputException(
            "input.kafka.topic: the broker has no topic '" + input.topic() + "'");
      }
      throw new IOException(
          "cannot reach the brokers of input.kafka.bootstrap-servers", e.getCause());
    } catch (KafkaException e) {
      throw refusal(input, e);
    }
  }

  // The client quotes a value that it cannot parse, and that value may be a secret.
  private static JobFileException refusal(Input.KafkaInput input, KafkaException refusal) {
    Throwable cause = refusal;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = String.valueOf(cause.getMessage());
    for (String value : input.cluster().properties().values()) {
      for (String word : value.split("[\\s\"'=;]+", -1)) {
        message = word.length() > 2 ? message.replace(word, "…") : message;
      }
    }
    return new JobFileException("input.kafka: the Kafka client refuses these settings: " + message);
  }
}
