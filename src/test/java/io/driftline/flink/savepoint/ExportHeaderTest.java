package io.driftline.flink.savepoint;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.flink.state.KeyStateSerializer;
import io.driftline.flink.state.StoredClock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportHeaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "step: 1w | step: 1w, origin: 2024-01-01 |",
        "step: 1w, origin: 2023-01-01 | step: 1w, origin: 2024-01-07 |",
        "step: 1mo, origin: 2023-01-31 | step: 1mo, origin: 2023-02-28 |",
        "step: 1d, days: [mon, tue] | step: 1d, days: [tue, mon] |",
        "step: 1w, origin: 2023-01-01 | step: 1w | clock.origin",
        "step: 2w, origin: 2023-01-01 | step: 2w, origin: 2023-01-08 | clock.origin",
        "step: 1mo, origin: 2023-01-31 | step: 1mo, origin: 2023-01-30 | clock.origin",
        "step: 1d, days: [mon, tue] | step: 1d, days: [mon, wed] | clock.days"
      })
  void anExportTellsAnotherCalendarFromAnotherWayToWriteIt(String was, String now, String changed) {
    StoredClock exported = ExportHeader.parse(header(was).text()).clock();
    String change = header(now).clock().calendarChangeFrom(exported);

    assertThat(change == null ? null : change.substring(0, change.indexOf(' '))).isEqualTo(changed);
  }

  private static ExportHeader header(String clock) {
    Job job = JobFile.parse("{clock: {" + clock + "}, model: {response: {field: y}}}");
    return new ExportHeader(128, new KeyStateSerializer(job).clock(), job.model().layout());
  }
}
