package io.driftline.bandit;

import io.driftline.learner.Layout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Recognises a model's layouts under any list of arms.
 *
 * @param template its layout when the only arm is {@link #ANY_ARM}
 */
record ArmPattern(Layout template) implements Serializable {
  /** A name that no real arm may have. */
  static final String ANY_ARM = "\u0001";

  boolean matches(Layout layout) {
    List<String> found = parts(layout);
    List<String> wanted = parts(template);
    List<String> arms =
        wanted.stream()
            .filter(part -> part.contains(ANY_ARM))
            .findFirst()
            .map(part -> armsIn(found, part))
            .orElse(List.of(ANY_ARM));
    Set<String> expected = new HashSet<>();
    wanted.forEach(part -> arms.forEach(arm -> expected.add(part.replace(ANY_ARM, arm))));
    return layout.meaning().equals(template.meaning()) && expected.equals(Set.copyOf(found));
  }

  private static List<String> armsIn(List<String> parts, String pattern) {
    String before = pattern.substring(0, pattern.indexOf(ANY_ARM));
    String after = pattern.substring(before.length() + ANY_ARM.length());
    return parts.stream()
        .filter(part -> part.length() >= pattern.length())
        .filter(part -> part.startsWith(before) && part.endsWith(after))
        .map(part -> part.substring(before.length(), part.length() - after.length()))
        .toList();
  }

  private static List<String> parts(Layout layout) {
    List<String> parts = new ArrayList<>(layout.coefficients());
    layout.slots().forEach(slot -> parts.add(slot.toString()));
    return parts;
  }
}
