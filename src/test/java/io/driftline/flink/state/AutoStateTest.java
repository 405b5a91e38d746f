package io.driftline.flink.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The auto model stores most of its numbers coarsely, and must hold them so in memory too. */
class AutoStateTest {
  @ParameterizedTest
  @ValueSource(strings = {"1y", "1mo", "1w", "1d", "1h", "5min", "1min"})
  void storingAStateChangesNoNumber(String step) throws IOException {
    Job job = job(step, ", fields: x, holidays: {country: US, after: 1}");
    Tracker tracker = tracker(job);
    KeyStateSerializer serializer = new KeyStateSerializer(job);
    Random random = new Random(1);
    KeyState key = tracker.start();
    long stride = step.endsWith("min") ? 7 : 1;
    double unit = 1;
    for (int t = 0; t < (step.equals("1y") ? 300 : 2000); t++) {
      unit = random.nextInt(200) == 0 ? Math.pow(10, random.nextInt(80) - 40) : unit;
      double spike = t % 12 == 5 || random.nextInt(50) == 0 ? 80 : 0;
      double y =
          t / 300 % 4 == 3 && random.nextInt(5) > 0
              ? 0
              : unit * (10 + spike + 4 * random.nextGaussian());
      double[] values = {y, random.nextInt(100) == 0 ? unit * 1e6 : random.nextGaussian()};
      Action action = random.nextInt(100) == 0 ? new Action.Intervene(unit, 10) : Action.MEASURE;
      long time = job.clock().stepsAfter(0, stride * t);
      key = tracker.onEvent(key, new Event("a", time, values, action, "", 0));
      double[] restored =
          serializer.deserialize(new DataInputDeserializer(bytes(serializer, key))).posterior;
      assertThat(firstDifference(restored, key.posterior)).as("after event %s", t).isEqualTo(-1);
    }
    assertThat(Arrays.stream(key.posterior).allMatch(Double::isFinite)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "1ms, 6000",
    "1s, 6000",
    "15s, 6000",
    "1min, 6000",
    "2min, 6000",
    "5min, 6000",
    "7min, 6000",
    "10min, 6000",
    "15min, 6000",
    "20min, 6000",
    "30min, 6000",
    "1h, 4000",
    "110min, 6000",
    "2h, 6000",
    "6h, 6000",
    "12h, 6000",
    "1d, 6000",
    "2d, 6000",
    "1w, 6000",
    "2w, 6000",
    "4w, 6000",
    "1mo, 6000",
    "3mo, 6000",
    "1y, 6000"
  })
  void aKeyStaysSmallAtAnyStep(String step, int most) throws IOException {
    Job job = job(step, "");
    Tracker tracker = tracker(job);
    KeyState key = tracker.onEvent(tracker.start(), Event.of("a", 1_700_000_000_000L, 5));

    assertThat(bytes(new KeyStateSerializer(job), key).length).isLessThanOrEqualTo(most);
  }

  /** The two zeros are the same number. */
  private static int firstDifference(double[] one, double[] other) {
    for (int i = 0; i < one.length; i++) {
      if (one[i] != other[i]) {
        return i;
      }
    }
    return -1;
  }

  private static Job job(String step, String more) {
    return JobFile.parse(
        "{clock: {step: %s}, model: {response: {field: y}%s}}".formatted(step, more));
  }

  private static Tracker tracker(Job job) {
    return new Tracker(
        job.model(), job.clock(), job.monitor(), TrackerOptions.DEFAULTS, new Listener() {});
  }

  private static byte[] bytes(KeyStateSerializer serializer, KeyState key) throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(8192);
    serializer.serialize(key, out);
    return out.getCopyOfBuffer();
  }
}
