package io.driftline.io.row;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TotalKeysTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          host           | [[]]            | a                                | *
          [region, host] | [[region]]      | {"region":"e\\"u","host":"a"}    | {"region":"e\\"u","host":"*"}
          [region, host] | [[]]            | {"region":"eu","host":"a"}       | {"region":"*","host":"*"}
          labels         | [[labels.env]]  | {"labels":{"env":"p","pod":"a"}} | {"labels":{"*":"*","env":"p"}}
          labels         | [[labels.env]]  | {"labels":{"pod":"a"}}           | {"labels":{"*":"*","env":""}}
          labels         | [[]]            | {"labels":{"pod":"a"}}           | *
          [name, labels] | [[name]]        | {"name":"n","labels":{"a":"b"}}  | {"name":"n","labels":"*"}
          [name, labels] | [[labels]]      | {"name":"n","labels":{"a":"b"}}  | {"name":"*","labels":{"a":"b"}}
          """)
  void aSummedFieldReadsAsAStar(String key, String totals, String member, String total) {
    Job job = job("key: %s, totals: %s".formatted(key, totals), "1d");
    TotalKeys keys = new TotalKeys(job.input().keyFields(), job.input().totals());

    assertThat(keys.of(member)).containsExactly(total);
    assertThat(keys.of(total)).containsExactly(total);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [region]            | 1d    | lists of key fields
          []                  | 1d    | lists of key fields
          [[regoin]]          | 1d    | 'region'
          [[host, region]]    | 1d    | nothing to sum over
          [[host], [host]]    | 1d    | listed twice
          [[]]                | event | needs times
          """)
  void totalsThatMakeNoSenseAreRefused(String totals, String step, String message) {
    assertThatThrownBy(() -> job("key: [region, host], totals: " + totals, step))
        .isInstanceOf(JobFileException.class)
        .hasMessageContainingAll("input.totals", message);
  }

  private static Job job(String input, String step) {
    return JobFile.parse(
        "{input: {%s}, clock: {step: %s}, model: {response: {field: y}}}".formatted(input, step));
  }
}
