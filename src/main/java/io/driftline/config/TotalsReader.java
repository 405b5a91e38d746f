package io.driftline.config;

import io.driftline.config.yaml.Setting;
import io.driftline.config.yaml.Spelling;
import io.driftline.learner.Clock;
import io.driftline.learner.Field;
import io.driftline.learner.Model;
import io.driftline.learner.Span;
import io.driftline.shape.Reduction;
import io.driftline.shape.Shaping;
import io.driftline.shape.Totals;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The setting {@code input.totals}. */
final class TotalsReader {
  private static final int MOST_KINDS = 16;

  private TotalsReader() {}

  /** The input with the totals that the job asks for, if any. */
  static Input apply(Input read, Setting root, Clock clock, Model model) {
    Setting totals = root.get("input").get("totals");
    if (!totals.present()) {
      return read;
    }
    if (!totals.isList()
        || totals.list().isEmpty()
        || totals.list().size() > MOST_KINDS
        || !totals.list().stream().allMatch(Setting::isList)) {
      throw totals.error(
          "expected 1 to %s lists of key fields, such as [[region], []] for each region and for everything"
              .formatted(MOST_KINDS));
    }
    boolean ownEvents = read.file() == null && read.kafka() == null;
    if (read.key().isEmpty() && !read.format().wide() && !ownEvents) {
      throw totals.error("there is only one series; set input.key");
    }
    if (model.fields().stream().anyMatch(f -> f.response() && f.kind() == Field.Kind.BINARY)) {
      throw totals.error("a sum of yes and no is neither; use the binomial family, with trials");
    }
    Span step = ShapingReader.stepFor(totals, root, clock);
    Set<Set<String>> seen = new HashSet<>();
    List<List<String>> kept = new ArrayList<>();
    for (Setting kind : totals.list()) {
      kind.list().forEach(field -> check(field, read.keyFields()));
      if (!seen.add(Set.copyOf(kind.texts()))) {
        throw kind.error("this total is listed twice");
      }
      if (!read.key().isEmpty() && kind.texts().containsAll(read.keyFields())) {
        throw kind.error("these are all of the key's fields, which leaves nothing to sum over");
      }
      kept.add(kind.texts());
    }
    Shaping sum = ShapingReader.shaping(Reduction.SUM, 0, false, model, totals);
    return read.with(read.shaping(), new Totals(kept, sum), ShapingReader.lateness(read, step));
  }

  private static void check(Setting field, List<String> keyFields) {
    String name = field.text();
    if (keyFields.stream().noneMatch(key -> name.equals(key) || name.startsWith(key + "."))) {
      throw field.error(
          keyFields.isEmpty()
              ? "the key has no fields; [[]] sums all series"
              : "not a field of input.key; " + Spelling.advice(name, keyFields));
    }
  }
}
