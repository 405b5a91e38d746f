package io.driftline.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Numbers as the page holds them: no longer than a chart can show, and null if not finite. */
final class Digits {
  private static final int MOST = 15;

  private Digits() {}

  static @Nullable Number exact(double value) {
    return significant(value, MOST);
  }

  /** Rounds to about a thousandth of {@code spread}, so a narrow band far from zero survives. */
  static @Nullable Number within(double value, double spread) {
    double digits = 4 + Math.floor(Math.log10(Math.abs(value) / spread));
    return significant(
        value, Double.isNaN(digits) ? MOST : (int) Math.max(4, Math.min(MOST, digits)));
  }

  static @Nullable Number significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return null;
    }
    double rounded =
        BigDecimal.valueOf(value)
            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
            .doubleValue();
    if (rounded == Math.rint(rounded) && Math.abs(rounded) < 1e15) {
      return (long) rounded;
    }
    return rounded;
  }

  static <T> List<@Nullable Number> column(List<T> rows, Function<T, @Nullable Number> value) {
    return rows.stream().<@Nullable Number>map(value).toList();
  }

  static <T> List<@Nullable Number> exactColumn(List<T> rows, ToDoubleFunction<T> value) {
    return column(rows, row -> exact(value.applyAsDouble(row)));
  }
}
