package io.driftline.report;

import static io.driftline.report.Outputs.data;
import static io.driftline.report.Outputs.interval;
import static io.driftline.report.Outputs.outlier;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.io.UnusableInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final int CHARTS = 7;

  @TempDir Path folder;

  private void write(String name, List<String> lines) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), lines);
  }

  private Report report() throws IOException {
    return Report.write(folder, Report.DEFAULT_KEYS, Set.of());
  }

  @Test
  void readsAlertsThatALaterReleaseAddedToACsvFile() throws IOException {
    write(
        "alerts.csv",
        List.of(
            "key,time,kind,direction,score,expected,observed",
            "a,2024-01-01T00:00:00Z,outlier,up,5,10,15",
            "a,2024-01-02T00:00:00Z,outlier,up,5,10,15,7f,8,12,It rose.",
            "a,2024-01-03T00:00:00Z,outl"));
    OutputFolder output = new OutputFolder(folder);
    assertThat(output.read(io.driftline.config.Stream.ALERTS, unused -> {})).isEqualTo(2);
    assertThat(output.unreadable()).isOne();
  }

  @Test
  void showsALabelSetAlikeFromJsonAndCsv() throws IOException {
    String set = "{\"env\":\"prod\",\"pod\":\"a\"}";
    JsonNode json = new ObjectMapper().readTree("{\"key\":{\"name\":\"up\",\"tags\":" + set + "}}");
    JsonNode csv = new CsvColumns(List.of("key.name", "key.tags")).fields(List.of("up", set));
    assertThat(new OutputRecord(json).key())
        .isEqualTo("name=up, tags.env=prod, tags.pod=a")
        .isEqualTo(new OutputRecord(csv).key());
    assertThat(new OutputRecord(new CsvColumns(List.of("key")).fields(List.of(set))).key())
        .isEqualTo("env=prod, pod=a");
  }

  @Test
  void ranksExactlyEvenWhenTheKeysDoNotFitInOnePass() throws IOException {
    write(
        "intervals.jsonl",
        IntStream.range(0, 5000)
            .mapToObj(i -> interval("k" + i % 500, i / 500, i == 4321 ? 19 : i == 4400 ? 13 : 10))
            .toList());
    write(
        "alerts.jsonl",
        List.of(
            outlier("k7", 1, 15),
            outlier("k9", 1, 18),
            outlier("k7", 2, 15),
            outlier("k400", 8, 13)));

    Ranking ranking = Ranking.of(new OutputFolder(folder), Set.of("k499"), 4, 100);

    assertThat(ranking.kept())
        .extracting(summary -> summary.key)
        .containsExactly("k400", "k7", "k9", "k321", "k499");
    assertThat(
            List.of(
                ranking.keys, ranking.keysWithAlerts, ranking.total.events, ranking.total.above))
        .containsExactly(500L, 3L, 5000L, 2L);
  }

  @Test
  void thinsALongSeriesButKeepsItsSpikesAndCountsEveryEvent() throws IOException {
    write(
        "intervals.jsonl",
        IntStream.range(0, 100_000)
            .mapToObj(
                day -> interval("a", day, day == 54_321 ? 99 : day == 54_322 ? -99 : 9 + day % 3))
            .toList());

    JsonNode response = data(report()).at("/keys/0/" + CHARTS + "/responses/0");

    assertThat(response.at("/series/y"))
        .extracting(JsonNode::asInt)
        .contains(99, -99)
        .hasSizeLessThan(40_000);
    assertThat(response.at("/series/x")).extracting(JsonNode::asLong).isSorted();
    assertThat(response.get("histogram"))
        .extracting(JsonNode::asInt)
        .containsExactly(1, 0, 0, 0, 0, 0, 0, 33_333, 0, 33_332, 33_333, 0, 0, 0, 0, 0, 0, 1);
  }

  @Test
  void readsCsvWithSeveralKeyFieldsAndResponses() throws IOException {
    write(
        "intervals.csv",
        List.of(
            "key.shop,key.item,time,kind,y.a,y.b,mean.a,mean.b,lower.a,lower.b,upper.a,upper.b",
            "'-1,tea,,event,1,,2,5,0,4,3,6",
            "'-1,tea,,event,7,5,2,5,0,4,3,6"));
    write(
        "estimates.csv",
        List.of("key.shop,key.item,time,mean.a.level,variance.a.level", "'-1,tea,,3,4"));

    JsonNode key = data(report()).at("/keys/0");

    assertThat(key.get(0).asText()).isEqualTo("shop=-1, item=tea");
    assertThat(key.get(CHARTS).at("/responses/1/series/y")).hasToString("[null,5]");
    assertThat(key.get(CHARTS).at("/coefficients/paths"))
        .hasToString("[{\"mean\":[3],\"name\":\"a.level\",\"sd\":[2]}]");
  }

  @Test
  void readsAStreamingJobsFinishedPartsAndSkipsBrokenLines() throws IOException {
    write("intervals/part-b-0", List.of(interval("a", 2, 12), "{\"key\":\"a\",\"ti"));
    write("intervals/part-a-0", List.of(interval("a", 3, 13), interval("a", 1, 11)));
    write("intervals/.part-a-1.inprogress.x", List.of(interval("a", 4, 14)));
    write("run.json", List.of("{\"level\": 0.8}"));

    Report report = report();

    assertThat(report.unreadable()).isEqualTo(1);
    assertThat(data(report).get("level").asDouble()).isEqualTo(0.8);
    assertThat(data(report).at("/keys/0/" + CHARTS + "/responses/0/series/y"))
        .hasToString("[11,12,13]");
  }

  @Test
  void showsOnlyTheLatestForecastAndKeepsANarrowBandFarFromZero() throws IOException {
    String band = ",'mean':1000000000.%d5,'lower':1000000000.0,'upper':1000000000.5";
    write(
        "forecasts.jsonl",
        IntStream.range(0, 4)
            .mapToObj(i -> Outputs.record("a", i, "'horizon':" + (1 + i % 2) + band.formatted(i)))
            .toList());

    assertThat(data(report()).at("/keys/0/" + CHARTS + "/responses/0/forecast/mean"))
        .extracting(JsonNode::asDouble)
        .containsExactly(1000000000.25, 1000000000.35);
  }

  @Test
  void refusesAFolderWithoutOutputAndAKeyThatIsNotThere() throws IOException {
    assertThatThrownBy(this::report)
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining("holds no output");
    write("intervals.jsonl", List.of());
    assertThat(report().keys()).isZero();
    assertThatThrownBy(() -> Report.write(folder, 1, Set.of("ghost")))
        .hasMessageContaining("no key [ghost]");
    assertThatThrownBy(() -> Report.write(folder.resolve("absent"), 1, Set.of()))
        .hasMessageContaining("not a directory");
  }
}
