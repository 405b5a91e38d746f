package io.driftline.monitor;

/** What is expected at {@code time}, which is {@code horizon} steps after the key's last event. */
public record Forecast(
    String key, long time, int horizon, double[] mean, double[] lower, double[] upper) {}
