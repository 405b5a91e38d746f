package io.driftline.flink.connect;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.flink.operator.Harness;
import io.driftline.testing.Cli;
import io.driftline.testing.KafkaBroker;
import io.driftline.testing.Records;
import io.driftline.testing.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A topic of metrics that many share. */
@ExtendWith(SharedBroker.class)
class KafkaSelectionIT {
  @Test
  void theSelectedMessagesGiveASeriesForEachLabelSetAndNumber(
      KafkaBroker broker, @TempDir Path folder) throws IOException {
    broker.createTopics(1, "scraped");
    broker.produce(
        "scraped",
        0,
        Stream.of(
                "{'t':'2024-01-01','tags':{'env':'prod','host':'a'},'os':'linux','fields':{'cpu':1,'mem':2}}",
                "{'t':'2024-01-01','tags':{'env':'test','host':'a'},'fields':{'cpu':9}}",
                "{'t':'soon','deployed':3}",
                "{'t':'2024-01-02','tags':{'host':'a','env':'prod'},'fields':{'cpu':3}}")
            .map(message -> message.replace('\'', '"'))
            .toList());
    String input =
        """
        input:
          kafka: {bootstrap-servers: "%s", topic: scraped, bounded: true}
          time: t
          where: {tags.env: [prod, canary]}
          key: tags
          wide: true
        output: {directory: out, streams: [intervals]}
        """;
    Path job =
        Files.writeString(
            folder.resolve("job.yaml"), Harness.LEVEL + input.formatted(broker.bootstrapServers()));

    Cli run = Cli.run("run", job);

    assertThat(run.out()).containsIgnoringWhitespaces("events 3 keys 2 rejected 0 skipped 2");
    assertThat(Records.byKey(Files.readAllLines(folder.resolve("out/intervals.jsonl"))))
        .map(interval -> interval.path("key").toString().replace("\"", "") + interval.path("y"))
        .containsExactly(
            "{tags:{env:prod,host:a},field:fields.cpu}1.0",
            "{tags:{env:prod,host:a},field:fields.cpu}3.0",
            "{tags:{env:prod,host:a},field:fields.mem}2.0");
  }
}
