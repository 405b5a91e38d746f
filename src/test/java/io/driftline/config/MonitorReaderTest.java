package io.driftline.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.learner.Span;
import org.junit.jupiter.api.Test;

class MonitorReaderTest {
  private static final String KAFKA = "{kafka: {bootstrap-servers: 'localhost:9092', topic: t}}";

  private static Job job(String input, String step, String monitor) {
    return JobFile.parse(
        "input: %s\nclock: {step: %s}\nmodel: {response: {field: y}}\nmonitor: %s"
            .formatted(input, step, monitor));
  }

  @Test
  void aStreamForecastsOnceInEachHorizon() {
    assertThat(job(KAFKA, "5min", "{horizon: 12}").monitor().forecastEvery())
        .isEqualTo(Span.parse("60min"));
    assertThat(job("{file: a.csv, time: t}", "5min", "{horizon: 12}").monitor().forecastEvery())
        .isNull();
  }

  @Test
  void settingsThatWouldDoNothingAreRefused() {
    assertThatThrownBy(() -> job(KAFKA, "event", "{horizon: 3}"))
        .hasMessageContaining("forecast-every");
    assertThatThrownBy(() -> job(KAFKA, "1d", "{forecast-every: 1d}"))
        .hasMessageContaining("needs monitor.horizon");
    assertThatThrownBy(() -> job("{file: a.csv}", "event", "{heartbeat: 1d}"))
        .hasMessageContaining("needs input.time");
    assertThatThrownBy(() -> job(KAFKA, "event", "{gaps: zero}")).hasMessageContaining("grid mode");
  }
}
