package io.driftline.config;

import io.driftline.Internal;
import java.util.regex.Pattern;

/** Tells a URI from a local path. */
@Internal
public final class Uris {
  // A scheme of one letter would be a Windows drive.
  private static final Pattern URI = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  private Uris() {}

  public static boolean isUri(String path) {
    return URI.matcher(path).matches();
  }
}
