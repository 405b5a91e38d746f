package io.driftline.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;

/** Compares thousands of records, and shows only the first few that differ. */
final class Outputs {
  private static final int SHOWN = 5;

  private Outputs() {}

  static void assertSame(List<String> actual, List<String> expected) {
    assertThat(expected).isNotEmpty();
    List<String> extra = new ArrayList<>(actual);
    List<String> lost = expected.stream().filter(record -> !extra.remove(record)).toList();
    assertThat(lost.size() + extra.size())
        .as("%d lost: %s%n%d extra: %s", lost.size(), first(lost), extra.size(), first(extra))
        .isZero();
  }

  private static List<String> first(List<String> records) {
    return records.stream().limit(SHOWN).toList();
  }
}
