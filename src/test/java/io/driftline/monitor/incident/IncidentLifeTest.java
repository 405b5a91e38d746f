package io.driftline.monitor.incident;

import static io.driftline.monitor.Incident.Status.OPEN;
import static io.driftline.monitor.Incident.Status.RESOLVED;
import static io.driftline.monitor.Incident.Status.UPDATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.auto.Draws;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import io.driftline.testing.Noise;
import io.driftline.testing.SeriesRun;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IncidentLifeTest {
  private static final long HOUR = 3_600_000;
  private static final String AUTO = "{response: {field: y}}";
  private static final String RIGID =
      "{response: {field: y, family: gaussian, variance: 25}, components:"
          + " [{type: trend, noise: 1.0e-3, prior: {mean: 200, variance: 100}}]}";

  private final double[] y = Noise.gaussian(200, 5).draw(900, 1);

  @Test
  void anAlertHasTheIdOfItsIncidentItsIntervalAndAReason() {
    y[600] = 300;

    SeriesRun run = job(AUTO, "").addAll(y);

    Alert alert = run.alerts.get(0);
    Interval interval = run.intervals.get(600);
    assertThat(List.of(alert.expected(), alert.lower(), alert.upper()))
        .containsExactly(interval.mean()[0], interval.lower()[0], interval.upper()[0]);
    assertThat(alert.reason())
        .contains(
            "above",
            "It is 300",
            String.format(Locale.ROOT, "(%.1f to %.1f)", alert.lower(), alert.upper()));
    assertThat(run.incidents)
        .extracting(Incident::id, Incident::status, Incident::start, Incident::end)
        .containsExactly(
            tuple(alert.id(), OPEN, 600 * HOUR, Event.NO_TIME),
            tuple(alert.id(), RESOLVED, 600 * HOUR, 605 * HOUR));
    assertThat(job(AUTO, "").addAll(y).alerts).isEqualTo(run.alerts);
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "6, 0", "40, 0", "6, 80", "20, 80", "40, 80"})
  void anOutageIsOpenUntilItsValuesReturn(int hours, double season) {
    Arrays.setAll(
        y, t -> t >= 600 && t < 600 + hours ? 0 : y[t] + season * Math.sin(t * Math.PI / 12));

    SeriesRun run = job(AUTO, "").addAll(y);

    assertThat(run.incidents).extracting(Incident::status).containsExactly(OPEN, RESOLVED);
    assertThat(run.incidents.get(1).end() / HOUR - 600 - hours).isBetween(0L, 10L);
    assertThat(run.incidents.get(1).reason()).contains("ordinary again");
  }

  @ParameterizedTest
  @ValueSource(strings = {AUTO, RIGID})
  void aNewLevelBecomesNormalAfterTwoDays(String model) {
    IntStream.range(600, y.length).forEach(t -> y[t] += 100);

    SeriesRun run = job(model, "").addAll(y);

    assertThat(run.incidents)
        .extracting(Incident::status, incident -> incident.time() / HOUR)
        .containsExactly(tuple(OPEN, 600L), tuple(RESOLVED, 647L));
    assertThat(run.incidents.get(1).reason()).contains("normal");
  }

  @Test
  void troubleThatGrowsMuchIsAnUpdate() {
    y[600] = 250;
    y[601] = 270;
    y[602] = 900;

    assertThat(job(AUTO, "").addAll(y).incidents)
        .extracting(Incident::status, Incident::observed)
        .containsExactly(tuple(OPEN, 250.0), tuple(UPDATE, 900.0), tuple(RESOLVED, y[607]));
  }

  @ParameterizedTest
  @CsvSource({"601, 260", "625, 160"})
  void anOutageIsNotHiddenByALesserIncidentThatIsOpen(int outage, double before) {
    IntStream.range(600, outage).forEach(t -> y[t] += before - 200);
    Arrays.fill(y, outage, outage + 4, 0);

    SeriesRun run = job(AUTO, "").addAll(y);

    assertThat(run.alertRows).containsExactly(600, outage);
    assertThat(run.incidents)
        .extracting(Incident::status)
        .containsExactly(OPEN, RESOLVED, OPEN, RESOLVED);
  }

  @Test
  void aCrashAfterASurgeIsAnIncidentOfItsOwn() {
    Arrays.fill(y, 600, 620, 800);
    Arrays.fill(y, 620, 630, 0);

    assertThat(job(AUTO, "").addAll(y).alertRows).containsExactly(600, 620);
    assertThat(job(AUTO, "monitor: {direction: down}").addAll(y).alertRows).containsExactly(620);
  }

  @ParameterizedTest
  @ValueSource(ints = {600, 606, 612, 618})
  void anOutageIsNotOverBecauseTheNightIsQuiet(int start) {
    Arrays.setAll(
        y, t -> t >= start && t < start + 16 ? 0 : y[t] - 130 * Math.cos(t * Math.PI / 12));

    SeriesRun run = job(AUTO, "").addAll(y);

    assertThat(run.incidents)
        .filteredOn(record -> record.time() >= start * HOUR && record.status() != UPDATE)
        .extracting(Incident::status)
        .containsExactly(OPEN, RESOLVED);
    assertThat(run.incidents.get(run.incidents.size() - 1).end() / HOUR - start)
        .isBetween(16L, 26L);
  }

  @Test
  void norBecauseItIsPartlyMended() {
    IntStream.range(600, 635).forEach(t -> y[t] = t < 605 ? 0 : y[t] - 80);

    SeriesRun run = job(AUTO, "").addAll(y);

    assertThat(run.incidents).extracting(Incident::status).containsExactly(OPEN, RESOLVED);
    assertThat(run.incidents.get(1).end() / HOUR).isBetween(635L, 645L);
  }

  @Test
  void norBecauseOrdinaryEventsComeLate() {
    SeriesRun run = job(AUTO, "").addAll(y).addAll(0, 0);
    IntStream.range(880, 890).forEach(t -> run.add(t * HOUR, y[t]));

    assertThat(run.incidents).extracting(Incident::status).containsExactly(OPEN);
  }

  @Test
  void aSkippedRoutineIsSoonOver() {
    Arrays.setAll(y, t -> y[t] + (t % 24 == 3 && t != 603 ? 300 : 0));

    assertThat(job(AUTO, "").addAll(y).incidents)
        .filteredOn(record -> record.start() > 200 * HOUR)
        .extracting(Incident::status, record -> record.time() / HOUR)
        .containsExactly(tuple(OPEN, 603L), tuple(RESOLVED, 608L));
  }

  @Test
  void theEndOfAnOutageThatHadBecomeNormalIsNoNews() {
    Arrays.fill(y, 600, 680, 0);

    assertThat(job(AUTO, "").addAll(y).alertRows).containsExactly(600);
  }

  @Test
  void anAnnouncedChangeIsNoNews() {
    SeriesRun run = job(AUTO, "").addAll(y);
    run.add(
        new Event(
            Event.ONLY_KEY, run.nextTime(), new double[0], new Action.Intervene(100, 1), "", 0));
    run.addAll(Noise.gaussian(300, 5).draw(300, 2)).addAll(200);

    assertThat(run.alertRows).containsExactly(1200);
  }

  @Test
  void aSilenceEndsWhenTheKeySpeaks() {
    SeriesRun run = job(AUTO, "monitor: {heartbeat: 1h}").addAll(1, 2, 1).add(20 * HOUR, 2);

    assertThat(run.incidents)
        .extracting(Incident::status, Incident::kind, Incident::start, Incident::time)
        .containsExactly(
            tuple(OPEN, Alert.Kind.SILENCE, 5 * HOUR, 5 * HOUR),
            tuple(RESOLVED, Alert.Kind.SILENCE, 5 * HOUR, 20 * HOUR));
    assertThat(run.alerts.get(0).reason()).isEqualTo("No event has come for 3 heartbeats of 1h.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"muted", "reset", "expired"})
  void whatIsOpenIsResolvedWhenAKeyIs(String fate) {
    y[y.length - 1] = 0;
    SeriesRun run = job(AUTO, "monitor: {heartbeat: 1h}, state: {expire-after: 2d}").addAll(y);

    long time = (y.length + (fate.equals("expired") ? 100 : 10)) * HOUR;
    Action action = fate.equals("muted") ? new Action.Mute(true) : new Action.Reset();
    run.add(new Event(Event.ONLY_KEY, time, new double[0], action, "", 0));

    assertThat(run.incidents)
        .extracting(Incident::status)
        .containsExactly(OPEN, OPEN, RESOLVED, RESOLVED);
    assertThat(run.incidents.subList(2, 4)).allMatch(incident -> incident.reason().contains(fate));
  }

  @Test
  void aLateControlEventEndsAnIncidentAfterItsUpdate() {
    y[897] = 260;
    y[898] = 900;
    SeriesRun run = job(AUTO, "").addAll(y);

    run.add(new Event(Event.ONLY_KEY, 0, new double[0], new Action.Mute(true), "", 0));

    assertThat(run.incidents)
        .extracting(incident -> incident.time() / HOUR)
        .containsExactly(897L, 898L, 899L);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void eachAlertOpensOneIncidentWhichIsResolvedOnce(int seed) {
    Draws draw = new Draws(seed);
    SeriesRun run = job(seed % 2 == 0 ? AUTO : RIGID, "monitor: {heartbeat: 1h, sensitivity: 10}");
    double level = 200;
    long time = 0;
    for (int t = 0; t < 4000; t++) {
      boolean wild = t < 3700;
      level += wild && draw.chance(0.005) ? draw.gaussian(0, 100) : 0;
      time += HOUR * (wild && draw.chance(0.02) ? (long) draw.uniform(-3, 10) : 1);
      run.add(time, level + 5 * (wild ? draw.studentT(1) : 0));
    }

    Map<String, Incident> open = new HashMap<>();
    for (Incident record : run.incidents) {
      Incident first = record.status() == OPEN ? record : open.get(record.id());
      assertThat(open.put(record.id(), first) == null).isEqualTo(record.status() == OPEN);
      assertThat(List.of(record.start(), record.kind(), record.direction()))
          .isEqualTo(List.of(first.time(), first.kind(), first.direction()));
      assertThat(record.time()).isGreaterThanOrEqualTo(record.start());
      if (record.status() == RESOLVED) {
        open.remove(record.id());
      }
      assertThat(open.values())
          .extracting(one -> one.kind() == Alert.Kind.SILENCE)
          .doesNotHaveDuplicates();
    }
    assertThat(open).isEmpty();
    assertThat(run.incidents.stream().filter(record -> record.status() == OPEN).map(Incident::id))
        .hasSizeGreaterThan(20)
        .doesNotHaveDuplicates()
        .containsExactlyElementsOf(run.alerts.stream().map(Alert::id).toList());
  }

  private static SeriesRun job(String model, String more) {
    return new SeriesRun("{clock: {step: 1h}, model: " + model + ", " + more + "}");
  }
}
