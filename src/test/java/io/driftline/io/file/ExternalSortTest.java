package io.driftline.io.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.io.Inputs;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExternalSortTest {
  private static final Job JOB = Inputs.job("key: k, time: t");
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({"100000000, 128", "50000, 128", "5000, 3"})
  void ordersByTimeKeyAndLineAndLeavesNoFile(long runBytes, int fanIn) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("t,k,y\n");
    for (int i = 0; i < 5000; i++) {
      text.append(
          "%d-01-01,k%d,%s\n"
              .formatted(1960 + random.nextInt(20), random.nextInt(9), i % 100 == 0 ? "bad" : i));
    }
    List<Parsed> unsorted = Inputs.read(JOB, text.toString());
    List<Parsed> sorted =
        Inputs.drain(
            ExternalSort.sort(
                FileEvents.open(JOB, Inputs.storage(text.toString())), folder, runBytes, fanIn));
    assertThat(Inputs.events(sorted).stream().map(Event::position))
        .hasSize(4950)
        .isEqualTo(
            Inputs.events(unsorted).stream()
                .sorted(
                    Comparator.comparingLong(Event::time)
                        .thenComparing(Event::key)
                        .thenComparingLong(Event::position))
                .map(Event::position)
                .toList());
    assertThat(Inputs.rejections(sorted)).isEqualTo(Inputs.rejections(unsorted));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void keepsTheOrderOfAFileWithoutTimes() throws IOException {
    AtomicLong rows = new AtomicLong();
    Job job = Inputs.job("key: k", "step: event", "response: {field: y}");
    List<Parsed> all =
        Inputs.drain(
            FileEvents.openSorted(
                job, Inputs.storage("k,y\nb,1\na,2\n"), folder, record -> {}, rows::set));
    assertThat(Inputs.events(all))
        .allMatch(e -> e.time() == Event.NO_TIME)
        .extracting(Event::key)
        .containsExactly("b", "a");
    assertThat(rows).hasValue(2);
  }
}
