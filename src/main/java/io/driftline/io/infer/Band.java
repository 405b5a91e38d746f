package io.driftline.io.infer;

import java.util.List;
import java.util.stream.IntStream;

/** Frequencies that are already accounted for, in cycles per step. */
record Band(double centre, double halfWidth) {
  /** Around a period's first harmonics; one too fast for the steps lies where it is aliased to. */
  static List<Band> harmonics(double period, int count, double halfWidth) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(k -> new Band(Math.abs(k / period - Math.rint(k / period)), halfWidth))
        .toList();
  }
}
