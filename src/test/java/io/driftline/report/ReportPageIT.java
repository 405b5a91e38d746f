package io.driftline.report;

import static io.driftline.report.Outputs.interval;
import static io.driftline.report.Outputs.outlier;
import static io.driftline.report.Outputs.record;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftline.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report in a real browser. */
class ReportPageIT {
  private static final String MARKUP =
      "</script><!--<script><img src=x onerror=\"document.title='run'\"><b>${data} & é";

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void thePageLoggedNoError() {
    assertThat(browser.complaints()).isEmpty();
  }

  private Report open(String... wanted) throws IOException {
    Report report = Report.write(folder, Report.DEFAULT_KEYS, Set.of(wanted));
    browser.open(report);
    return report;
  }

  /** How many pixels of a chart have exactly the colour of a CSS variable. */
  private static long pixels(String chart, String colour) {
    return (Long)
        browser.driver.executeScript(
            """
            const [canvas, name] = arguments;
            const hex = getComputedStyle(canvas).getPropertyValue(name).trim();
            const rgb = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
            const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            let found = 0;
            for (let at = 0; at < data.length; at += 4) {
              found += rgb.every((value, i) => Math.abs(data[at + i] - value) < 8);
            }
            return found;
            """,
            browser.one(chart + " canvas"),
            colour);
  }

  @Test
  void drawsEveryPartOfAKeyAndKeepsMarkupAsText() throws IOException {
    List<String> intervals = new ArrayList<>();
    List<String> estimates = new ArrayList<>();
    for (int day = 0; day < 100; day++) {
      intervals.add(interval("calm", day, 10));
      intervals.add(interval(MARKUP, day, day == 60 ? 30 : 9 + day % 3));
      estimates.add(record(MARKUP, day, "'names':['<i>x'],'mean':[" + day + "],'variance':[9]"));
    }
    Files.write(folder.resolve("intervals.jsonl"), intervals);
    Files.write(folder.resolve("estimates.jsonl"), estimates);
    Files.write(folder.resolve("alerts.jsonl"), List.of(outlier(MARKUP, 60, 30)));
    Files.write(
        folder.resolve("forecasts.jsonl"),
        IntStream.rangeClosed(1, 9)
            .mapToObj(
                h -> record(MARKUP, 99 + h, "'horizon':" + h + ",'mean':10,'lower':7,'upper':13"))
            .toList());

    Report report = open();

    assertThat(browser.one("h2").getText()).isEqualTo(MARKUP);
    assertThat(browser.one("#coefficients h4").getText()).startsWith("<i>x\nnow 99");
    assertThat(browser.count("img, i")).isZero();
    assertThat(browser.one("#alerts tbody").getText()).isEqualTo("1970-03-02 outlier up 20 10 30");
    assertThat(browser.one("#calibration").getText()).contains("99.0% of 100 observations");
    for (String colour : List.of("--model", "--forecast", "--outlier", "--ink")) {
      assertThat(pixels("#series", colour)).as(colour).isGreaterThan(10);
    }
    assertThat(pixels("#coefficients", "--model")).isGreaterThan(100);
    assertThat(pixels("#calibration", "--model")).isGreaterThan(100);
    assertThat(
            browser.driver.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
    assertThat(Files.readString(report.page()))
        .contains("Leon Sorokin", "Permission is hereby granted");

    browser.one("#search").sendKeys("CAL");
    assertThat(browser.count("#keys li")).isEqualTo(1);
    browser.one("#keys button").click();
    browser.driver.navigate().refresh();
    assertThat(browser.one("h2").getText()).isEqualTo("calm");
    assertThat(pixels("#series", "--outlier")).isZero();
  }

  @Test
  void drawsEachArmsShareAndExpectedReward() throws IOException {
    List<String> decisions = new ArrayList<>();
    List<String> intervals = new ArrayList<>();
    for (int day = 0; day < 400; day++) {
      String arm = day % 4 == 0 ? "'arm':'<img src=x>'" : "'arm':'long'";
      decisions.add(record("k", day, arm + ",'probability':0.5"));
      intervals.add(
          record(
              "k",
              day,
              "'kind':'event','y':1,'mean':0."
                  + (day % 4 == 0 ? 2 : 6)
                  + ",'lower':0,'upper':1,"
                  + arm));
    }
    Files.write(folder.resolve("decisions.jsonl"), decisions);
    Files.write(folder.resolve("intervals.jsonl"), intervals);

    JsonNode arms = Outputs.data(open()).findValue("arms");

    assertThat(browser.one("#arms ul").getText()).isEqualTo("long 75.0%\n<img src=x> 25.0%");
    assertThat(browser.count("img")).isZero();
    assertThat(arms.at("/shares/lines/1").valueStream().map(JsonNode::asDouble)).containsOnly(25.0);
    assertThat(arms.at("/expected/0/lines/0").valueStream().map(JsonNode::asDouble))
        .containsOnly(0.6);
    for (String colour : List.of("--arm-1", "--arm-2")) {
      assertThat(pixels("#arms .halves > :first-child", colour)).isGreaterThan(100);
      assertThat(pixels("#arms .halves > :last-child", colour)).isGreaterThan(100);
    }
  }

  @Test
  void showsABoundedSelectionOfAHundredThousandKeysAndSaysSo() throws IOException {
    Files.write(
        folder.resolve("intervals.jsonl"),
        IntStream.range(0, 100_000).mapToObj(i -> interval("k" + i, 0, 10)).toList());
    Files.write(folder.resolve("alerts.jsonl"), List.of(outlier("k77777", 0, 30)));

    Report report = open("k99999");

    assertThat(Files.size(report.page())).isLessThan(1_000_000);
    assertThat(browser.one("h2").getText()).isEqualTo("k77777");
    assertThat(browser.one("#selection").getText()).contains("100,000 keys", "251 have charts");
    assertThat(browser.count("#keys li")).isEqualTo(500);
    browser.one("#search").sendKeys("k99999\n");
    assertThat(browser.count("#series canvas")).isEqualTo(1);
    browser.one("#search").sendKeys("9");
    assertThat(browser.one("#matches").getText()).contains("--key");
  }

  @Test
  void drawsSeveralResponsesWithoutTimesAndPlacesTheirAlerts() throws IOException {
    String row =
        "{'key':{'a':'1','b':'2'},'time':null,'kind':'event','y':[null,%d],'mean':[null,5],"
            + "'lower':[null,3],'upper':[null,7]}";
    Files.write(
        folder.resolve("intervals.jsonl"),
        IntStream.range(0, 20)
            .mapToObj(i -> row.formatted(i == 11 ? 40 : 5).replace('\'', '"'))
            .toList());
    Files.writeString(
        folder.resolve("alerts.jsonl"),
        "{'key':{'a':'1','b':'2'},'time':null,'kind':'outlier','expected':5,'observed':40,'reason':'<i>High'}"
            .replace('\'', '"'));

    open();
    browser.one("#response option:last-child").click();

    assertThat(browser.one("h2").getText()).isEqualTo("a=1, b=2");
    assertThat(browser.one("#alerts tbody").getText()).startsWith("event 12").endsWith("<i>High");
    assertThat(pixels("#series", "--outlier")).isGreaterThan(10);
  }

  @Test
  void leadsFromTheTotalAndItsIncidentsToAKey() throws IOException {
    List<String> intervals = new ArrayList<>();
    for (int day = 0; day < 20; day++) {
      for (String key : List.of("*", "calm", "b", MARKUP)) {
        intervals.add(interval(key, day, day == 9 && !key.equals("calm") ? 30 : 10));
      }
    }
    Files.write(folder.resolve("intervals.jsonl"), intervals);
    Files.write(
        folder.resolve("alerts.jsonl"), List.of(outlier("b", 9, 20), outlier(MARKUP, 9, 30)));
    String incident =
        "'id':'7f','status':'open','start':'1970-01-10T00:00:00Z','count':2,'examples':['b'],'reason':'<i>2'";
    Files.write(folder.resolve("incidents.jsonl"), List.of(record("*", 9, incident)));

    open();

    assertThat(browser.one("#series h3").getText()).isEqualTo("The total *");
    assertThat(pixels("#series", "--model")).isGreaterThan(10);
    assertThat(browser.one("#keys .key").getText()).isEqualTo("*");
    assertThat(browser.one("#incidents tbody").getText()).isEqualTo("* b 2 1970-01-10 open");
    browser.one("#incidents a").click();
    Await.until("the incident", () -> browser.count("#members a") == 2);
    assertThat(browser.count("img, i")).isZero();
    browser.one("#members tr:last-child a").click();
    Await.until("the key", () -> browser.count("#calibration") == 1);
    assertThat(browser.one("h2").getText()).isEqualTo(MARKUP);
    browser.one("#overview").click();
    Await.until("the overview", () -> browser.count("#incidents") == 1);
  }

  @Test
  void saysSoWhenThereIsNothingToShow() throws IOException {
    Files.writeString(folder.resolve("intervals.jsonl"), "");
    open();
    assertThat(browser.one("#detail").getText()).contains("no intervals");
  }
}
