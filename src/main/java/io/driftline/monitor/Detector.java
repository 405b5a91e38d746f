package io.driftline.monitor;

import io.driftline.family.Prediction;
import io.driftline.learner.Model;

/** Judges each response against its prediction. */
final class Detector {
  private static final double OUTLIER = 4;

  private final AlertSettings settings;
  private final int responses;

  Detector(AlertSettings settings, Model model) {
    this.settings = settings;
    responses = model.responses();
  }

  /** A new key's memory. A stored memory of another length is replaced by this. */
  float[] start() {
    return new float[0];
  }

  /** Judges the entries of {@code y} that are present, and updates the key's memory. */
  Verdict judge(float[] memory, double[] y, Prediction prediction) {
    for (int i = 0; i < responses && settings.sensitivity() > 0; i++) {
      double score = prediction.score[i];
      if (Math.abs(score) > OUTLIER) {
        Alert.Direction direction = score > 0 ? Alert.Direction.UP : Alert.Direction.DOWN;
        return new Verdict(
            1,
            false,
            new Verdict.Finding(
                Alert.Kind.OUTLIER, direction, Math.abs(score), prediction.mean[i], y[i]));
      }
    }
    return Verdict.ORDINARY;
  }
}
