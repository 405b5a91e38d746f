package io.driftline.monitor.alert;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Says in a sentence why an alert was raised. It holds no text of the user's. */
final class Reasons {
  // Numbers have this many digits, or more if their distance needs them to show as many.
  private static final int DIGITS = 3;
  private static final int MOST_DIGITS = 15;
  private static final double LONGEST_PLAIN = 1e15;
  private static final double SHORTEST_PLAIN = 1e-6;

  private Reasons() {}

  /** With no measure, the news is that a still key has moved. */
  static String of(Sample sample, @Nullable Measure measure, boolean shift, Detector detector) {
    double stood = detector.stillness.stood;
    if (measure == null) {
      double move = sample.y - stood;
      return "After standing at %s, it has been elsewhere for %s events, and is now %s."
          .formatted(text(stood, move), Stillness.LASTING, text(sample.y, move));
    }
    String subject = shift ? "The last few values are" : "The value is";
    String side = sample.error() > 0 ? "above" : "below";
    if (!measure.isOfForecast()) {
      double departure = detector.departure;
      return "%s unusually far %s the usual level. It is %s, where about %s is usual."
          .formatted(
              subject, side, text(sample.y, departure), text(sample.y - departure, departure));
    }
    if (!shift
        && sample.stayedAt(stood)
        && Math.abs(detector.departure) < Math.abs(sample.error())) {
      return "A %s that was due did not come. %s"
          .formatted(sample.expected > stood ? "rise" : "fall", now(sample));
    }
    return "%s unusually far %s the forecast. %s".formatted(subject, side, now(sample));
  }

  static String ofOverdue(Sample sample, double displacement) {
    return "It moved while it was muted, and is still about %s %s where it was. It is %s."
        .formatted(
            text(Math.abs(displacement), displacement),
            displacement > 0 ? "above" : "below",
            text(sample.y, displacement));
  }

  private static String now(Sample sample) {
    double error = sample.error();
    return "It is %s, where %s was expected (%s to %s)."
        .formatted(
            text(sample.y, error),
            text(sample.expected, error),
            text(sample.lower, error),
            text(sample.upper, error));
  }

  /** A number with the digits that it takes to see a change of this size. */
  static String text(double number, double change) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "unknown" : number > 0 ? "infinity" : "-infinity";
    }
    double more =
        Math.floor(Math.log10(Math.abs(number))) - Math.floor(Math.log10(Math.abs(change)));
    int digits = Double.isFinite(more) ? (int) Math.min(MOST_DIGITS, DIGITS + more) : DIGITS;

    // Whole units are never rounded away.
    boolean plain = Math.abs(number) < LONGEST_PLAIN && Math.abs(number) >= SHORTEST_PLAIN;
    int units = plain ? (int) Math.floor(Math.log10(Math.abs(number))) + 1 : 0;
    BigDecimal rounded =
        BigDecimal.valueOf(number)
            .round(
                new MathContext(Math.max(Math.max(digits, DIGITS), units), RoundingMode.HALF_EVEN))
            .stripTrailingZeros();
    return plain || number == 0 ? rounded.toPlainString() : rounded.toString();
  }
}
