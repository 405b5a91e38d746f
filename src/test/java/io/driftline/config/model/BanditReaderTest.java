package io.driftline.config.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.bandit.BanditSettings;
import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BanditReaderTest {
  private static final String JOB =
      """
      clock: {step: 1d}
      model:
        response: [{field: click, family: bernoulli}, {field: spend, family: poisson}]
        components: [{type: trend, order: 1, per-arm: true}]
      bandit: {%s}
      """;

  @Test
  void oneMissingValueStandsOnlyForWhatIsRewarded() {
    assertThat(read("arms: [a], reward: spend, missing: 0").waiting().missing())
        .containsExactly(Double.NaN, 0.0);
    assertThat(read("arms: [a], missing: {click: 0, spend: 1}").waiting().missing())
        .containsExactly(0.0, 1.0);
  }

  @Test
  void theUsualWaitSpansManySteps() {
    assertThat(read("arms: [a]").waiting().span()).hasToString("100d");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "seed: 1; bandit.arms: expected a list",
        "arms: [a, a]; listed twice",
        "arms: [a|b]; without '|'",
        "arms: [a], polcy: ucb; 'policy'",
        "arms: [a], policy: tompson; 'thompson'",
        "arms: [a], seed: 1.5; bandit.seed: expected a whole number",
        "arms: [a], epsilon: 2; bandit.epsilon",
        "arms: [a], exploration: -1; bandit.exploration",
        "arms: [a], draws: 7; bandit.draws",
        "arms: [a], reward: clicks; one of click, spend",
        "arms: [a], reward: {click: 0}; other than zero",
        "arms: [a], missing: zero; bandit.missing: expected 'drop'",
        "arms: [a], missing: 2; bandit.missing",
        "arms: [a], wait: 0; bandit.wait"
      })
  void aWrongSettingIsRefusedAtItsLine(String bandit, String complaint) {
    assertThatThrownBy(() -> read(bandit))
        .isInstanceOf(JobFileException.class)
        .hasMessageContainingAll("line 5", complaint);
  }

  @Test
  void aModelThatNeedsEventsInOrderIsRefused() {
    String lagged = JOB.formatted("arms: [a]").replace("true}]", "true}, {type: lags}]");
    assertThatThrownBy(() -> JobFile.parse(lagged))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining("cannot have lags");
  }

  private static BanditSettings read(String bandit) {
    return JobFile.parse(JOB.formatted(bandit)).bandit();
  }
}
