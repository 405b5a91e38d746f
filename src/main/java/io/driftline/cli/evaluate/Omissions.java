package io.driftline.cli.evaluate;

import java.util.ArrayList;
import java.util.List;

/** The records that an evaluation leaves out: how many, and why for the first few. */
final class Omissions {
  private static final int SHOWN = 5;

  private final List<String> first = new ArrayList<>();
  private long count;

  void add(String place, String reason) {
    if (count++ < SHOWN) {
      first.add("  " + place + ": " + reason.replaceAll("\\p{Cntrl}", "?"));
    }
  }

  /** Lines for the user; none if nothing was left out. */
  List<String> lines() {
    List<String> lines = new ArrayList<>(first);
    if (count > 0) {
      lines.add(0, "Records left out: " + count + ". The first:");
    }
    return lines;
  }
}
