package io.driftline.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

class DriftlineTest {
  @Test
  void aUsersOwnStreamNeedsNoKryoAndCannotFailTheJob() throws Exception {
    StreamExecutionEnvironment environment =
        StreamExecutionEnvironment.createLocalEnvironment(
            2,
            Configuration.fromMap(
                Map.of(
                    "pipeline.generic-types",
                    "false",
                    "rest.bind-address",
                    "127.0.0.1",
                    "jobmanager.bind-host",
                    "127.0.0.1")));
    List<Event> events =
        List.of(
            Event.of("half\ud83d", 0, 1),
            Event.of("microseconds", 1_700_000_000_000_000L, 1),
            Event.of("timeless", Event.NO_TIME, 1),
            Event.of("whole😀", 0, 1),
            Event.of("long", 0, 1, 2));
    String[] keys = events.stream().map(Event::key).toArray(String[]::new);
    long[] times = events.stream().mapToLong(Event::time).toArray();
    double[][] values = events.stream().map(Event::values).toArray(double[][]::new);

    DriftlineStreams learnt =
        Driftline.attach(
            JobFile.parse(Harness.LEVEL),
            environment.fromData(0, 1, 2, 3, 4),
            i -> Event.of(keys[i], times[i], values[i]));
    List<String> output =
        learnt
            .intervals()
            .map(interval -> interval.key(), Types.STRING)
            .union(learnt.rejected().map(rejection -> rejection.cause().name(), Types.STRING))
            .executeAndCollect(events.size() + 1);

    assertThat(output)
        .containsExactlyInAnyOrder("whole😀", "BAD_VALUE", "BAD_VALUE", "BAD_TIME", "BAD_TIME");
  }
}
