package io.driftline.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.flink.operator.Harness;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReceiverReaderTest {
  @ParameterizedTest
  @CsvSource({
    "http://am:9093, http://am:9093/api/v2/alerts",
    "http://am/, http://am/api/v2/alerts",
    "https://am/a%20b/?t=%2F#x, https://am/a%20b/api/v2/alerts?t=%2F",
    "http://[::1]:9093/api/v2/alerts, http://[::1]:9093/api/v2/alerts"
  })
  void alertmanagersPathIsAddedOnce(String given, String target) {
    assertThat(endpoint("alertmanager: {url: '" + given + "'}").url()).hasToString(target);
  }

  @Test
  void aLoginInTheUrlIsABasicLogin() {
    Receiver.Endpoint inUrl = endpoint("webhook: {url: 'https://me:p%40ss@host/hook'}");
    assertThat(inUrl.url()).hasToString("https://host/hook");
    assertThat(inUrl.headers()).isEqualTo(Map.of("authorization", "Basic bWU6cEBzcw=="));
    assertThat(endpoint("webhook: {url: 'https://host/hook', username: me, password: p@ss}"))
        .isEqualTo(inUrl);
  }

  @Test
  void aJobsTextShowsNoSecret() {
    Job job =
        job("webhook: {url: 'https://s3cr3t/s3cr3t?s3cr3t', token: s3cr3t, headers: {A: s3cr3t}}");
    assertThat(job.toString()).contains("output.webhook").doesNotContain("s3cr3t");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          webhook: 'https://h/s3cr3t'                                 | output.webhook: expected keys
          webhook: null                                               | output.webhook: expected keys
          webhook: {token: s3cr3t}                                    | url: expected a URL, but it is missing
          webhook: {url: 'h/s3cr3t'}                                  | starts with http:// or https://
          webhook: {url: 'https://h/s3cr3t x'}                        | illegal character in path
          webhook: {url: 'https://a_b/s3cr3t'}                        | illegal character in hostname
          webhook: {url: 'https:///s3cr3t'}                           | names no host
          webhook: {url: 'https://h:99999/s3cr3t'}                    | between 1 and 65535
          webhook: {url: ['http://a', 'http://b']}                    | a webhook has one URL
          webhook: {url: 'http://h', labels: {a: b}}                  | unknown key
          webhook: {url: 'http://h', token: ''}                       | token: it is empty
          webhook: {url: 'http://h', token: "s3cr3t\\nA: b"}          | on one line
          webhook: {url: 'http://a:s3cr3t@h', token: s3cr3t}          | one login only
          webhook: {url: 'http://h', password: s3cr3t}                | both username and password
          webhook: {url: 'http://h', headers: 'A: s3cr3t'}            | expected names with values
          webhook: {url: 'http://h', headers: {Host: s3cr3t}}         | sets this header itself
          webhook: {url: 'http://h', headers: {a b: s3cr3t}}          | not the name of an HTTP header
          webhook: {url: 'http://h', headers: {X-Key:s3cr3t}}         | not the name of an HTTP header
          webhook: {url: 'http://h', token:s3cr3t}                    | a space after the colon
          webhook: {url: 'http://h', max-pending: 0}                  | from 1 to
          webhook: {url: 'http://h', timeout: 0s}                     | above zero
          alertmanager: {url: 'http://h', resend-every: 2h}           | at most 1h
          alertmanager: {url: 'http://h', labels: {a-b: c}}           | holds only a-z
          alertmanager: {url: 'http://h', labels: {incident_id: c}}   | reserved
          alertmanager: {url: 'http://h', labels: {a: ''}}            | value is empty
          """)
  void aRefusalNamesTheCauseAndQuotesNoSecret(String output, String cause) {
    assertThatThrownBy(() -> job(output))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("s3cr3t");
  }

  @Test
  void incidentsAreWrittenOnlyIfAskedForButAttachedByDefault() {
    assertThat(job("").output().streams()).doesNotContain(Stream.INCIDENTS);
    assertThat(job("").output().attached().streams()).contains(Stream.INCIDENTS);
    assertThat(job("streams: [alerts]").output().attached().streams())
        .doesNotContain(Stream.INCIDENTS);
  }

  private static Job job(String output) {
    return JobFile.parse(Harness.LEVEL + "output: {" + output + "}");
  }

  private static Receiver.Endpoint endpoint(String output) {
    return job(output).output().receivers().get(0).endpoints().get(0);
  }
}
