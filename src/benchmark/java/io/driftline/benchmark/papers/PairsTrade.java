package io.driftline.benchmark.papers;

/**
 * Trades the spread y − wx at each close: long one unit while its prediction error is below minus
 * one predicted standard deviation, short while it is above plus one. A day's return is its profit
 * over the gross value of both legs. There are no costs.
 */
final class PairsTrade {
  private static final double TRADING_DAYS = 252;

  private double heldY;
  private double heldX;
  private double lastY;
  private double lastX;
  private int days;
  private int daysHeld;
  private double sum;
  private double squares;
  private double wealth = 1;
  private double peak = 1;
  private double drawdown;
  private int daysDown;
  private int longestDown;

  /** Books the day's return, then takes the position for the next day. */
  void close(double y, double x, double ratio, double standardError) {
    double gross = Math.abs(heldY * lastY) + Math.abs(heldX * lastX);
    double gain = gross == 0 ? 0 : (heldY * (y - lastY) + heldX * (x - lastX)) / gross;
    days++;
    daysHeld += gross == 0 ? 0 : 1;
    sum += gain;
    squares += gain * gain;
    wealth *= 1 + gain;
    peak = Math.max(peak, wealth);
    drawdown = Math.max(drawdown, 1 - wealth / peak);
    daysDown = wealth < peak ? daysDown + 1 : 0;
    longestDown = Math.max(longestDown, daysDown);
    heldY = Math.abs(standardError) > 1 ? -Math.signum(standardError) : 0;
    heldX = -heldY * ratio;
    lastY = y;
    lastX = x;
  }

  /** The yearly Sharpe ratio, the deepest drawdown in percent, the longest, and the days held. */
  Object[] figures() {
    double mean = sum / days;
    double sharpe = Math.sqrt(TRADING_DAYS) * mean / Math.sqrt(squares / days - mean * mean);
    return new Object[] {sharpe, 100 * drawdown, longestDown, daysHeld};
  }
}
