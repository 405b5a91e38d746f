package io.driftline.family;

import io.driftline.Internal;
import java.util.Locale;
import java.util.stream.Collectors;

/** Refuses an update that a family does not have. */
@Internal
public final class Updates {
  private Updates() {}

  public static Update offered(Family family, Update update) {
    if (!family.updates().contains(update)) {
      String others =
          family.updates().stream().map(Updates::word).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          "the family '%s' has no update '%s'; use one of %s"
              .formatted(family.meaning(), word(update), others));
    }
    return update;
  }

  private static String word(Update update) {
    return update.name().toLowerCase(Locale.ROOT);
  }
}
