package io.driftline.flink.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.flink.operator.Harness;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.KeyTimes;
import io.driftline.learner.Layout;
import io.driftline.learner.OpenIncident;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.io.IOException;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class KeyStateSerializerTest {
  private static final Job JOB =
      JobFile.parse(
          Harness.LEVEL.replace("order: 1, noise: 1", "order: 2, noise: 1")
              + "    - {type: seasonal, period: 7, harmonics: 3, noise: 0.1}\nmonitor: {heartbeat: 1d}");

  private static byte[] bytes(KeyState key) throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(64);
    new KeyStateSerializer(JOB).serialize(key, out);
    return out.getCopyOfBuffer();
  }

  @Property(seed = "1", tries = 300)
  void everyFieldComesBack(@ForAll long clock, @ForAll long other, @ForAll int seed)
      throws IOException {
    Random random = new Random(seed);
    long[] times = {clock, other, KeyState.NONE, Long.MAX_VALUE, clock + 1};
    KeyTimes when =
        new KeyTimes(
            random.nextBoolean(),
            times[random.nextInt(5)],
            random.nextInt(3),
            times[random.nextInt(5)],
            times[random.nextInt(5)],
            random.nextInt(300));
    Layout layout = JOB.model().layout();
    KeyState key = new KeyState(layout, random.doubles(layout.size()).toArray(), when);
    key.timer = times[random.nextInt(5)];
    key.batchDue = times[random.nextInt(5)];
    key.lastEstimate = times[random.nextInt(5)];
    key.lastForecast = times[random.nextInt(5)];
    key.history = random.nextInt(3);
    key.estimateOwed = random.nextBoolean();
    key.forecastOwed = random.nextBoolean();
    key.muted = random.nextBoolean();
    key.paused = random.nextBoolean();
    key.memory = new float[] {random.nextFloat()};
    key.valueIncident = incident(random, times[random.nextInt(5)]);
    key.silenceIncident = incident(random, times[random.nextInt(5)]);
    key.context = random.doubles(random.nextInt(3)).toArray();

    KeyState restored =
        new KeyStateSerializer(JOB).deserialize(new DataInputDeserializer(bytes(key.copy())));
    assertThat(restored).usingRecursiveComparison().isEqualTo(key);
  }

  private static OpenIncident incident(Random random, long start) {
    return random.nextBoolean()
        ? null
        : new OpenIncident(random.nextLong(), start, random.nextBoolean(), random.nextBoolean());
  }

  @Test
  void aPlainModelTakesAtMost64BytesBesideItsPosteriorAndItsAlertsMemory() throws IOException {
    Tracker tracker =
        new Tracker(
            JOB.model(), JOB.clock(), JOB.monitor(), TrackerOptions.DEFAULTS, new Listener() {});
    KeyState key = tracker.onEvent(tracker.start(), Event.of("a", 1_700_000_000_000L, 5));
    tracker.onTime("a", key, 1_701_000_000_000L);
    key.timer = tracker.nextDue(key);
    int k = 8;

    assertThat(JOB.model().names()).hasSize(k);
    assertThat(bytes(key).length)
        .isLessThanOrEqualTo(8 * (k + k * (k + 1) / 2) + 64 + Float.BYTES * key.memory.length);
  }
}
