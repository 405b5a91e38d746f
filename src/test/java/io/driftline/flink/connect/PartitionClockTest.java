package io.driftline.flink.connect;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.JobFile;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionClockTest {
  private static final long SECOND = 1000;
  private static final long MINUTE = 60 * SECOND;
  private static final long HOUR = 60 * MINUTE;
  private static final long NOON = Instant.parse("2025-06-02T12:00:00Z").toEpochMilli();
  private static final long LAST_YEAR = NOON - 365 * 24 * HOUR;
  private static final String COUNT = "aggregate: count, lateness: 5s";

  private long now = NOON;

  @Test
  void aLiveTopicFollowsTheWallClock() {
    PartitionClock clock = clock(COUNT, "1min");
    NewestEvent newest = read(clock, NOON - 10 * SECOND, NOON - 9 * SECOND);

    assertThat(clock.caughtUp(NOON + HOUR, newest)).isEqualTo(NOON + HOUR - 5 * SECOND - 1);
  }

  @Test
  void aTopicThatRunsALittleBehindKeepsItsDelay() {
    PartitionClock clock = clock(COUNT, "1s");
    NewestEvent newest = read(clock, NOON - 30 * SECOND, NOON);

    assertThat(clock.caughtUp(NOON + MINUTE, newest)).isEqualTo(NOON + 25 * SECOND - 1);
  }

  @ParameterizedTest
  @CsvSource({"525600, 0", "525600, 525600", "5, 0", "20, 20"})
  void aReplayNeverGoesPastItsEvents(long ageInMinutes, long ageOfTimestamp) {
    PartitionClock clock = clock(COUNT, "1min");
    long time = NOON - ageInMinutes * MINUTE;
    NewestEvent newest = read(clock, time, NOON - ageOfTimestamp * MINUTE);

    assertThat(clock.caughtUp(NOON + HOUR, newest)).isEqualTo(time - 5 * SECOND - 1);
  }

  @Test
  void anOldTimestampCannotPassForAnEarlyArrival() {
    PartitionClock clock = clock(COUNT, "1min");
    clock.caughtUp(NOON - SECOND, NewestEvent.NONE);

    assertThat(read(clock, NOON - 5 * MINUTE, NOON - 5 * MINUTE).isLive()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"true, 3", "false, 60"})
  void anEmptyPartitionFollowsTheOthersAfterAWhile(boolean live, long seconds) {
    long time = live ? NOON : LAST_YEAR;
    NewestEvent other = read(clock(COUNT, "1min"), time, NOON);
    PartitionClock empty = clock(COUNT, "1min");

    assertThat(empty.caughtUp(NOON, other)).isEqualTo(BelievedTime.NONE);
    assertThat(empty.caughtUp(NOON + seconds * SECOND - 1, other)).isEqualTo(BelievedTime.NONE);
    assertThat(empty.caughtUp(NOON + seconds * SECOND, other)).isGreaterThan(time - 6 * SECOND);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void heldEventsLeaveAfterTheLatenessAndTimeGoesNoFurther(boolean live) {
    PartitionClock clock = clock("lateness: 1s", "1h");
    long time = live ? NOON : LAST_YEAR;
    NewestEvent newest = read(clock, time, NOON);

    assertThat(clock.caughtUp(now + SECOND, newest)).isLessThan(time);
    assertThat(clock.caughtUp(now + 2 * SECOND, newest)).isEqualTo(time);
    assertThat(clock.caughtUp(now + 9 * HOUR, newest)).isEqualTo(time);
  }

  @Test
  void aShortPauseInAReplayReleasesNothingThatCouldChangeTheOrder() {
    PartitionClock clock = clock("lateness: 5s", "1s");
    NewestEvent newest = read(clock, LAST_YEAR, NOON);

    assertThat(clock.caughtUp(now + MINUTE, newest)).isEqualTo(LAST_YEAR - 5 * SECOND - 1);
    assertThat(clock.caughtUp(now + MINUTE + 1, newest)).isEqualTo(LAST_YEAR);
  }

  @Test
  void aTopicThatWasLiveStaysSoAfterALongStop() {
    PartitionClock clock = clock(COUNT, "1min");
    for (int i = 0; i < 3; i++) {
      clock.onEvent(NOON - 5 * HOUR, NOON - 5 * HOUR);
    }

    assertThat(clock.caughtUp(NOON, clock.newest(NOON, true))).isEqualTo(NOON - 5 * SECOND - 1);
  }

  private PartitionClock clock(String input, String step) {
    return new PartitionClock(
        JobFile.parse(
            "{input: {%s}, clock: {step: %s}, model: {response: {field: y}}}"
                .formatted(input, step)),
        () -> now);
  }

  /** Three events agree, so that their time is believed at once. */
  private NewestEvent read(PartitionClock clock, long time, long timestamp) {
    for (int i = 0; i < 3; i++) {
      clock.onEvent(time, timestamp);
    }
    return clock.newest(now, false);
  }
}
