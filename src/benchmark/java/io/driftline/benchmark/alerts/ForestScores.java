package io.driftline.benchmark.alerts;

import com.amazon.randomcutforest.RandomCutForest;
import java.util.ArrayList;
import java.util.List;

/** A Random Cut Forest's anomaly score for each row of a series, with its default trees. */
record ForestScores(double[] scores) {
  private static final int SHINGLE = 8;
  // One spike scores high for a whole shingle, and is still one alert.
  private static final int QUIET = 12;

  static ForestScores of(double[] values) {
    RandomCutForest forest =
        RandomCutForest.builder()
            .dimensions(SHINGLE)
            .shingleSize(SHINGLE)
            .internalShinglingEnabled(true)
            .randomSeed(1)
            .build();
    double[] scores = new double[values.length];
    for (int row = 0; row < values.length; row++) {
      float[] point = {(float) values[row]};
      scores[row] = forest.getAnomalyScore(point);
      forest.update(point);
    }
    return new ForestScores(scores);
  }

  /** The rows at which the score passes a threshold after a quiet spell. */
  List<Integer> alerts(double threshold) {
    List<Integer> rows = new ArrayList<>();
    int last = -QUIET - 1;
    for (int row = 0; row < scores.length; row++) {
      if (scores[row] > threshold) {
        if (row - last > QUIET) {
          rows.add(row);
        }
        last = row;
      }
    }
    return rows;
  }
}
