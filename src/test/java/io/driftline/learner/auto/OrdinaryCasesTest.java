package io.driftline.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OrdinaryCasesTest {
  @ParameterizedTest
  @EnumSource
  void holds(OrdinaryCase simulated) {
    SimulatedCase.Result result = simulated.run(1);
    assertThat(result.holds()).as("%s: %s", simulated, result.figure()).isTrue();
  }
}
