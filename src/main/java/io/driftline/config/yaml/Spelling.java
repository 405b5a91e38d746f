package io.driftline.config.yaml;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Help with a misspelt word. */
public final class Spelling {
  private Spelling() {}

  /** Suggests the nearest of the known words if one is near, and lists them all. */
  public static String advice(String word, Collection<String> known) {
    String choices = "the choices are " + String.join(", ", known);
    return known.stream()
        .min(
            Comparator.comparingInt((String candidate) -> distance(word, candidate))
                .thenComparing(candidate -> !candidate.contains(word)))
        .filter(nearest -> distance(word, nearest) <= Math.max(2, word.length() / 3))
        .map(nearest -> "did you mean '" + nearest + "'? (" + choices + ")")
        .orElse(choices);
  }

  /** The edits between two words, whatever their case. */
  public static int distance(String one, String other) {
    if (one.length() > 1000 || other.length() > 1000) {
      return Integer.MAX_VALUE;
    }
    return LevenshteinDistance.getDefaultInstance()
        .apply(one.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT));
  }
}
