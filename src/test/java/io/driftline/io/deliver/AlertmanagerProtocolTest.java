package io.driftline.io.deliver;

import static io.driftline.io.deliver.Incidents.MINUTE;
import static io.driftline.io.deliver.Incidents.NOW;
import static io.driftline.monitor.Incident.Status.OPEN;
import static io.driftline.monitor.Incident.Status.RESOLVED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AlertmanagerProtocolTest {
  @Test
  void anAlertEndsByTheWallClockAndKeepsItsLabels() {
    Job job =
        Incidents.job(
            "input: {key: host}\noutput: {alertmanager: {url: 'http://127.0.0.1', labels: {team: a}}}");
    List<Notice> notices =
        List.of(
            new Notice(Incidents.of("\"},\n", "7", OPEN, 0), NOW, NOW),
            new Notice(Incidents.of("\"},\n", "7", RESOLVED, 0), NOW, NOW + MINUTE));
    String alert =
        "{'labels':{'alertname':'DriftlineIncident','host':'\\'},\\n','incident_direction':'up',"
            + "'incident_id':'7','incident_kind':'shift','team':'a'},"
            + "'annotations':{'summary':'It rose.','start':'1970-01-01T00:00:00Z','expected':'10.0'},"
            + "'startsAt':'2025-03-01T12:00:00Z','endsAt':'2025-03-01T12:%s:00Z'}";
    assertThat(
            new AlertmanagerProtocol(job, Incidents.receiver(job)).body(notices, NOW + 10 * MINUTE))
        .asString(UTF_8)
        .isEqualTo(
            ("[" + alert.formatted("15") + "," + alert.formatted("01") + "]").replace('\'', '"'));
  }

  @Test
  void everyKeyFieldGetsALegalLabelOfItsOwn() {
    List<String> fields =
        List.of("a.b", "a_b", "a-b", "alertname", "team", "1st", "__name__", "é", "$key", "none");
    String key =
        "{'a.b':'1','a_b':'2','a-b':'3','alertname':'4','team':'5','1st':'6','__name__':'7',"
            + "'é':'8','$key':'9','none':''}";
    assertThat(labels(fields, Map.of("team", "ops", "alertname", "Sales"), key.replace('\'', '"')))
        .containsAllEntriesOf(Map.of("team", "ops", "alertname", "Sales"))
        .containsAllEntriesOf(Map.of("key_a_b", "1", "a_b", "2", "key_key_a_b", "3"))
        .containsAllEntriesOf(Map.of("key_alertname", "4", "key_team", "5", "key_1st", "6"))
        .containsAllEntriesOf(Map.of("key___name__", "7", "_", "8", "key", "9"))
        .doesNotContainKey("none");
  }

  @Test
  void aKeyThatIsNoObjectOfTheFieldsStaysText() {
    assertThat(labels(List.of(), Map.of(), "all")).containsEntry("key", "all");
    assertThat(labels(List.of("k"), Map.of(), "{\"k\":\"1\"}")).containsEntry("k", "{\"k\":\"1\"}");
    for (String key : List.of("*", "{", "{\"a\":", "{\"a\":{}}")) {
      assertThat(labels(List.of("a", "b"), Map.of(), key))
          .containsAllEntriesOf(Map.of("a", key, "b", key));
    }
  }

  @Test
  void eachLabelOfASetIsALabel() {
    String set = "\"tags\":{\"alertname\":\"x\",\"env\":\"prod\",\"k8s.pod\":\"p\"}}";
    assertThat(labels(List.of("tags"), Map.of(), "{" + set))
        .containsAllEntriesOf(Map.of("key_alertname", "x", "env", "prod", "k8s_pod", "p"))
        .doesNotContainKey("tags");
    assertThat(labels(List.of("env", "tags"), Map.of(), "{\"env\":\"own\"," + set))
        .containsAllEntriesOf(Map.of("env", "own", "key_env", "prod"));
  }

  @Test
  void aTotalHasOnlyTheLabelsThatItKeeps() {
    assertThat(labels(List.of("tags"), Map.of(), "{\"tags\":{\"*\":\"*\",\"env\":\"prod\"}}"))
        .containsEntry("env", "prod")
        .doesNotContainValue("*");
  }

  private static Map<String, String> labels(
      List<String> fields, Map<String, String> given, String key) {
    return new AlertLabels(fields, given).of(Incidents.of(key, "7", OPEN, NOW));
  }
}
