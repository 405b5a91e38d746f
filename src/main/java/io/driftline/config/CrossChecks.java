package io.driftline.config;

import io.driftline.config.yaml.Setting;
import java.util.List;

/** Refuses sections that are each right but make no sense together. */
final class CrossChecks {
  private CrossChecks() {}

  static void check(Job job, Setting root) {
    Setting input = root.get("input");
    if (job.input().file() != null && job.input().time() == null) {
      if (job.clock().step() != null) {
        throw input
            .get("time")
            .error("name the column that holds the time, or set clock.step to 'event'");
      }
      for (Setting timed :
          List.of(
              root.get("monitor").get("heartbeat"),
              root.get("monitor").get("forecast-every"),
              root.get("state").get("expire-after"),
              root.get("bandit").get("wait"))) {
        if (timed.present()) {
          throw timed.error("needs input.time");
        }
      }
    }
    if (job.output().streams().contains(Stream.SMOOTHED)) {
      Input.KafkaInput kafka = job.input().kafka();
      if (kafka != null && !kafka.bounded()) {
        throw root.get("output")
            .error("smoothing needs an input that ends: a file, or input.kafka.bounded");
      }
      if (job.bandit() != null || job.model().newLearner().smoother() == null) {
        throw root.get("output").error("this model cannot be smoothed; use a model of type glm");
      }
    }
    if (job.bandit() == null && job.output().streams().contains(Stream.POSTERIORS)) {
      throw root.get("output")
          .error("the posteriors stream needs a bandit section; use estimates instead");
    }
  }
}
