package io.driftline.io.value;

/** What a cell holds. */
public enum CellKind {
  TEXT,
  /** A JSON number, whose decimal mark is a point whatever the locale. */
  NUMBER,
  /** A JSON list or object. */
  STRUCTURE
}
