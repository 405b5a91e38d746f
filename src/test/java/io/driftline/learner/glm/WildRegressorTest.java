package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.testing.SeriesRun;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WildRegressorTest {
  @ParameterizedTest
  @CsvSource({
    "rls, 30, 1e30",
    "rls, 30, -1e150",
    "rls, 0, 1e300",
    "bypass, 0, 1e300",
    "skf, 0, -1e300"
  })
  void isRejectedAloneAndLeavesNoTrace(String type, int row, double wild) {
    String job = "model: {type: " + type + ", response: {field: y}, fields: [x]}";
    SeriesRun clean = new SeriesRun(job);
    SeriesRun disturbed = new SeriesRun(job);
    Random random = new Random(1);
    for (int i = 0; i < 60; i++) {
      if (i == row) {
        disturbed.add(i, 10, wild);
      }
      double x = random.nextGaussian();
      double y = 10 + 2 * x + random.nextGaussian();
      clean.add(i, y, x);
      disturbed.add(i, y, x);
    }
    assertThat(disturbed.rejections).hasSize(1);
    assertThat(disturbed.last()).usingRecursiveComparison().isEqualTo(clean.last());
  }
}
