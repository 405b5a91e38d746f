package io.driftline.io.row;

import io.driftline.io.value.CellKind;

/**
 * One series' value in a wide record.
 *
 * @param slot its column; {@link Columns#NONE} for a number that has only a name
 */
public record SeriesCell(String name, int slot, String text, CellKind kind) {}
