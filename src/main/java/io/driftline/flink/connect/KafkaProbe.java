package io.driftline.flink.connect;

import io.driftline.config.Input;
import io.driftline.config.Job;
import io.driftline.config.JobFileException;
import io.driftline.config.Kafka;
import io.driftline.io.UnusableInputException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.security.JaasContext;

/** Tries a job's Kafka settings before Flink starts, which would otherwise retry without a word. */
public final class KafkaProbe {
  private static final Map<String, String> PATIENCE =
      Map.of("request.timeout.ms", "20000", "default.api.timeout.ms", "20000");

  private KafkaProbe() {}

  /**
   * Refuses a login that does not parse. The client would quote it, password and all, in its log.
   */
  public static void checkLogins(Job job) {
    clusters(job)
        .forEach(
            (section, cluster) -> {
              String login = cluster.properties().get(SaslConfigs.SASL_JAAS_CONFIG);
              try {
                // One that starts so is for a configuration provider to fill in.
                if (login != null && !login.startsWith("${")) {
                  JaasContext.loadClientContext(
                      Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(login)));
                }
              } catch (IllegalArgumentException | KafkaException secret) {
                throw new JobFileException(
                    section
                        + ".properties: sasl.jaas.config is not a valid login; it must end with ';', and a quote or backslash in a password needs a backslash before it");
              }
            });
  }

  /** Reaches the brokers of both ends, and finds the input topic. */
  public static void checkBrokers(Job job) throws IOException, InterruptedException {
    Input.KafkaInput input = job.input().kafka();
    for (Map.Entry<String, Kafka> end : clusters(job).entrySet()) {
      try (Admin admin = Admin.create(KafkaConnectors.properties(end.getValue(), PATIENCE))) {
        admin.describeCluster().nodes().get();
        if (input != null && input.cluster().equals(end.getValue())) {
          admin.describeTopics(List.of(input.topic())).allTopicNames().get();
        }
      } catch (ExecutionException e) {
        if (input != null && e.getCause() instanceof UnknownTopicOrPartitionException) {
          throw new UnusableInputException(
              "input.kafka.topic: the broker has no topic '" + input.topic() + "'");
        }
        throw new IOException(
            "cannot reach the brokers of " + end.getKey() + ".bootstrap-servers", e.getCause());
      } catch (KafkaException e) {
        throw new JobFileException(
            end.getKey()
                + ": the Kafka client refuses these settings: "
                + withoutValues(e, end.getValue()));
      }
    }
  }

  private static Map<String, Kafka> clusters(Job job) {
    Map<String, Kafka> clusters = new LinkedHashMap<>();
    if (job.input().kafka() != null) {
      clusters.put("input.kafka", job.input().kafka().cluster());
    }
    if (job.output().kafka() != null) {
      clusters.put("output.kafka", job.output().kafka().cluster());
    }
    return clusters;
  }

  // The client quotes a value that it cannot use, and that value may be a secret.
  private static String withoutValues(KafkaException refusal, Kafka cluster) {
    Throwable cause = refusal;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = String.valueOf(cause.getMessage());
    for (String value : cluster.properties().values()) {
      message = value.length() > 2 ? message.replace(value, "…") : message;
    }
    return message;
  }
}
