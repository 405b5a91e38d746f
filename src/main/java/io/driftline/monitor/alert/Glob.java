package io.driftline.monitor.alert;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A pattern in which {@code *} stands for any text. It never backtracks, so no key can make it
 * slow.
 *
 * @param parts the literal texts between the stars
 */
public record Glob(List<String> parts) implements Serializable {
  /** A backslash before a star or a backslash makes that literal. */
  public static Glob parse(String pattern) {
    List<String> parts = new ArrayList<>();
    StringBuilder part = new StringBuilder();
    int at = 0;
    while (at < pattern.length()) {
      char next = pattern.charAt(at++);
      if (next == '*') {
        parts.add(part.toString());
        part.setLength(0);
      } else {
        boolean escapes =
            next == '\\' && (pattern.startsWith("*", at) || pattern.startsWith("\\", at));
        part.append(escapes ? pattern.charAt(at++) : next);
      }
    }
    parts.add(part.toString());
    return new Glob(List.copyOf(parts));
  }

  boolean matches(String text) {
    String first = parts.get(0);
    if (parts.size() == 1 || !text.startsWith(first)) {
      return text.equals(first);
    }
    int at = first.length();
    for (String middle : parts.subList(1, parts.size() - 1)) {
      int found = text.indexOf(middle, at);
      if (found < 0) {
        return false;
      }
      at = found + middle.length();
    }
    String last = parts.get(parts.size() - 1);
    return text.length() - at >= last.length() && text.endsWith(last);
  }
}
