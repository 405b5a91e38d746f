package io.driftline.io.row;

import static io.driftline.io.Inputs.job;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.config.JobFile;
import io.driftline.io.Inputs;
import io.driftline.io.write.RecordEncoder;
import io.driftline.learner.Event;
import io.driftline.monitor.Alert;
import io.driftline.testing.Noise;
import io.driftline.testing.SeriesRun;
import java.util.List;
import org.junit.jupiter.api.Test;

class LabelSetTest {
  private static String line(String labels) {
    return ("{'t':'2024-01-01','y':1,'name':'up','labels':" + labels + "}\n").replace('\'', '"');
  }

  private static String key(String fields, String labels) {
    return Inputs.events(Inputs.read(job("time: t, key: " + fields), line(labels))).get(0).key();
  }

  /** The key as JSON output has it, with single quotes. */
  private static String written(String input, String labels) {
    String shown = Inputs.shown(job("time: t, " + input), line(labels)).get(0);
    return shown.substring("{\"key\":".length(), shown.indexOf(",\"time\"")).replace('"', '\'');
  }

  @Test
  void theSameLabelsAreTheSameKey() {
    assertThat(key("labels", "{'b':7.0, 'a':' x','c':null,'d':''}"))
        .isEqualTo(key("labels", "{'a':'x','b':'7'}"))
        .isNotEqualTo(key("labels", "{'a':'x','b':'007'}"));
  }

  @Test
  void isWrittenAsAnObjectAloneAndBesideOtherFields() {
    String labels = "{'v':1.10,'env':'prod','pod':{'ids':[4]}}";
    String object = "{'env':'prod','pod.ids.0':'4','v':'1.10'}";
    assertThat(written("key: labels, where: {labels.env: prod}", labels)).isEqualTo(object);
    assertThat(written("key: [name, labels]", labels))
        .isEqualTo("{'name':'up','labels':" + object + "}");
    assertThat(written("key: labels", "{}")).isEqualTo("{}");
  }

  @Test
  void aTextThatLooksLikeOneStaysText() {
    assertThat(written("key: labels", "'{\\'a\\':\\'b\\'}'")).isEqualTo("'{\\'a\\':\\'b\\'}'");
  }

  @Test
  void rejectsWhatIsNoSet() {
    for (String labels : List.of("[1]", "{'a':1,'a':2}", "{'a':'" + "x".repeat(5000) + "'}")) {
      assertThat(Inputs.rejections(Inputs.read(job("time: t, key: labels"), line(labels))))
          .singleElement()
          .satisfies(rejection -> assertThat(rejection.reason()).contains("'labels'"));
    }
  }

  @Test
  void fillsOneCellOfCsv() {
    for (String fields : List.of("labels", "[name, labels]")) {
      RecordEncoder csv =
          new RecordEncoder(
              JobFile.parse(
                  "{input: {key: %s}, clock: {step: 1d}, model: {response: {field: y}}, output: {format: csv}}"
                      .formatted(fields)));
      Alert alert =
          new Alert(key(fields, "{'a':'b'}"), 0, Alert.Kind.SHIFT, Alert.Direction.UP, 0, 0, 0);
      assertThat(new String(csv.encode(alert), UTF_8))
          .startsWith((fields.equals("labels") ? "" : "up,") + "\"{\"\"a\"\":\"\"b\"\"}\",");
    }
  }

  @Test
  void aRuleMatchesALabel() {
    for (String fields : List.of("labels", "[name, labels]")) {
      assertThat(alerts(fields, "{labels.env: 'test*'}", "{'env':'test-1'}")).isEmpty();
      assertThat(alerts(fields, "{labels: {env: 'test*'}}", "{'env':'test-1'}")).isEmpty();
      assertThat(alerts(fields, "{labels.env: 'test*'}", "{'env':'a','x':'test'}")).isNotEmpty();
    }
    assertThatThrownBy(() -> alerts("labels", "{env: test}", "{}"))
        .hasMessageContaining("field.label");
  }

  private static List<Alert> alerts(String fields, String muted, String labels) {
    SeriesRun run =
        new SeriesRun(
            "{input: {key: %s}, clock: {step: 1h}, model: {response: {field: y}}, monitor: {rules: [{match: %s, mute: true}]}}"
                .formatted(fields, muted));
    String key = key(fields, labels);
    for (double y : Noise.gaussian(100, 1).draw(100, 1)) {
      run.add(Event.of(key, run.nextTime(), y));
    }
    return run.add(Event.of(key, run.nextTime(), 500)).alerts;
  }
}
