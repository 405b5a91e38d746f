package io.driftline.learner;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SeasonsTest {
  @Test
  void followsTheCalendar() {
    assertThat(Seasons.of(Clock.grid("5min"))).containsExactly(288.0, 2016.0);
    assertThat(Seasons.of(Clock.grid("1h"))).containsExactly(24.0, 168.0);
    assertThat(Seasons.of(Clock.grid("1d"))).containsExactly(7.0, 365.25);
    assertThat(Seasons.of(Clock.grid("1w"))).containsExactly(52.1786);
    assertThat(Seasons.of(Clock.grid("1mo"))).containsExactly(12.0);
    assertThat(Seasons.of(Clock.grid("3mo"))).containsExactly(4.0);
  }

  @Test
  void yearsAndEventsHaveNone() {
    assertThat(Seasons.of(Clock.grid("1y"))).isEmpty();
    assertThat(Seasons.of(Clock.EVENT)).isEmpty();
  }
}
