package io.driftline.io.value;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The months in English and the larger Western European languages, in full and cut short. */
final class MonthNames {
  private static final int UNKNOWN = -1;
  private static final Map<String, Integer> NUMBERS = numbers();

  private MonthNames() {}

  /** From 1 to 12 for a word in lower case; -1 if it is no month, or could be two. */
  static int number(String word) {
    return NUMBERS.getOrDefault(word, UNKNOWN);
  }

  private static Map<String, Integer> numbers() {
    Map<String, Integer> numbers = new HashMap<>(Map.of("mrz", 3, "mrt", 3));
    for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt")) {
      for (Month month : Month.values()) {
        Locale locale = Locale.forLanguageTag(language);
        String name = month.getDisplayName(TextStyle.FULL, locale).toLowerCase(Locale.ROOT);
        for (int length = 3; length <= name.length(); length++) {
          numbers.merge(
              name.substring(0, length), month.getValue(), (a, b) -> a.equals(b) ? a : UNKNOWN);
        }
      }
    }
    return numbers;
  }
}
