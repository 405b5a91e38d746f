package io.driftline.cli.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftline.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Arm a pays with chance 0.8 where x is 1 and 0.2 where it is 0; b always with chance 0.4. The log
 * favours the better arm of each context, so a plain average overrates a.
 */
class EvaluateCommandTest {
  private static final int ROUNDS = 8000;
  private static final Map<String, Double> KNOWN =
      Map.of("arm:a", 0.5, "arm:b", 0.4, "uniform", 0.45, "job", 0.6);

  @TempDir static Path folder;
  private static Path job;
  private static Path flat;

  @BeforeAll
  static void simulate() throws IOException {
    List<String> rows = new ArrayList<>(List.of("time,site,x,arm,probability,reward"));
    List<String> events = new ArrayList<>();
    List<String> decisions = new ArrayList<>();
    Random random = new Random(1);
    for (int i = 0; i < ROUNDS; i++) {
      int x = random.nextInt(2);
      boolean better = random.nextDouble() < 0.8;
      String arm = better == (x == 1) ? "a" : "b";
      int reward = random.nextDouble() < (arm.equals("a") ? 0.2 + 0.6 * x : 0.4) ? 1 : 0;
      String probability = better ? "0.8" : "0.2";
      Instant time = Instant.parse("2025-01-01T00:00:00Z").plusSeconds(i);
      rows.add(time + ",s," + x + "," + arm + "," + probability + "," + reward);
      String event =
          "{\"site\":\"s\",\"time\":\"%s\",\"type\":\"%s\",\"id\":\"r" + i + "\",\"%s\":%s}";
      events.add(event.formatted(time, "decide", "x", x));
      if (reward == 1) {
        events.add(event.formatted(time.plusSeconds(20), "reward", "reward", 1));
      }
      decisions.add(
          "{\"key\":\"s\",\"id\":\"r"
              + i
              + "\",\"arm\":\""
              + arm
              + "\",\"probability\":"
              + probability
              + "}");
    }
    flat = Files.write(folder.resolve("flat.csv"), rows);
    Files.write(folder.resolve("events.jsonl"), events);
    Files.write(Files.createDirectory(folder.resolve("out")).resolve("decisions.jsonl"), decisions);
    job =
        Files.writeString(
            folder.resolve("job.yaml"),
            """
            input: {file: events.jsonl, key: site, time: time}
            clock: {step: 1s}
            model:
              response: {field: reward, family: bernoulli}
              components:
                - {type: trend, order: 1, per-arm: true, prior: {variance: 1}}
                - {type: regression, fields: [x], per-arm: true, prior: {variance: 1}}
            bandit: {arms: [a, b], wait: 20s, missing: 0}
            output: {directory: out}
            """);
  }

  @Test
  void aFlatLogAloneGivesTheValuesOfFixedPolicies() throws IOException {
    assertRecovers(3, Cli.run("evaluate", "--log", flat, "--json"));
  }

  @Test
  void aFlatLogWithAJobAlsoGivesItsLearners() throws IOException {
    assertRecovers(4, Cli.run("evaluate", job, "--log", flat, "--json"));
  }

  @Test
  void eventsAreJoinedToTheJobsDecisions() throws IOException {
    assertRecovers(4, Cli.run("evaluate", job, "--json"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "tags         | {'key':{'env':'prod','zone':'1'},'id':'r','arm':'a','probability':0.5}",
        "[site, tags] | {'key':{'site':'s','tags':{'env':'prod','zone':'1'}},'id':'r','arm':'a','probability':0.5}",
        "tags         | key,id,arm,probability;'{''env'':''prod'',''zone'':''1''}',r,a,0.5",
        "[site, tags] | key.site,key.tags,id,arm,probability;s,'{''env'':''prod'',''zone'':''1''}',r,a,0.5"
      })
  void decisionsAreFoundByTheirLabelSets(String key, String decisions, @TempDir Path own)
      throws IOException {
    String event = "{'site':'s','tags':{'zone':1,'env':'%s'},'time':'2025-01-01','id':'r',%s}\n";
    String events =
        event.formatted("prod", "'type':'decide','x':1")
            + event.formatted("prod", "'type':'reward','reward':1")
            + event.formatted("dev", "'type':'decide','x':1");
    Files.writeString(own.resolve("events.jsonl"), events.replace('\'', '"'));
    Path log =
        Files.writeString(own.resolve("log"), decisions.replace('\'', '"').replace(';', '\n'));
    Path labelled =
        Files.writeString(
            own.resolve("job.yaml"), Files.readString(job).replace("key: site", "key: " + key));

    Cli run = Cli.run("evaluate", labelled, "--decisions", log, "--json");

    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(new ObjectMapper().readTree(run.out()).at("/logged/rounds").asInt()).isEqualTo(1);
    assertThat(run.err()).contains("left out: 1", "events.jsonl:3: no decision was logged");
  }

  @Test
  void badRowsAndPoorSupportAreToldOf() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("poor.csv"),
            "page,p,won\n" + "a,1,1\nb,1,0\n".repeat(200) + "a,0,1\na,0.5\n");
    Cli run =
        Cli.run(
            "evaluate",
            "--log",
            log,
            "--arm",
            "page",
            "--probability",
            "p",
            "--reward",
            "won",
            "--policy",
            "a");
    assertThat(run.exit()).isZero();
    assertThat(run.out()).contains("400 rounds", "arm:a");
    assertThat(run.err())
        .contains(
            "left out: 2", "poor.csv:402: the field 'p' must be above 0", "mean weight is 0.50");
  }

  @Test
  void whatCannotBeEvaluatedExitsWithTwo() {
    assertRefused("give a job file", "evaluate");
    assertRefused("choose from uniform, arm:a, arm:b", "evaluate", "--log", flat, "--policy", "z");
    assertRefused("needs a job file", "evaluate", "--log", flat, "--policy", "job");
    assertRefused("'p' is missing", "evaluate", "--log", flat, "--probability", "p");
    assertRefused("nowhere.jsonl", "evaluate", job, "--decisions", folder.resolve("nowhere.jsonl"));
  }

  private static void assertRefused(String complaint, Object... arguments) {
    Cli run = Cli.run(arguments);
    assertThat(run.exit()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(complaint);
  }

  private static void assertRecovers(int policies, Cli run) throws IOException {
    assertThat(run.err()).isEmpty();
    assertThat(run.out().lines()).hasSize(policies);
    for (String line : run.out().lines().toList()) {
      JsonNode result = new ObjectMapper().readTree(line);
      assertThat(result.at("/logged/rounds").asInt()).isEqualTo(ROUNDS);
      for (String method : List.of("replay", "snips", "doubly_robust")) {
        double error = result.path(method).path("standard_error").asDouble();
        assertThat(error).isBetween(0.003, 0.015);
        assertThat(result.path(method).path("value").asDouble())
            .as(line)
            .isCloseTo(KNOWN.get(result.path("policy").asText()), within(2.5 * error));
      }
    }
  }
}
