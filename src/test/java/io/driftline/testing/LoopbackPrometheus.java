package io.driftline.testing;

import io.prometheus.client.CollectorRegistry;
import io.prometheus.client.exporter.HTTPServer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.util.Properties;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.prometheus.AbstractPrometheusReporter;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/**
 * Flink's Prometheus reporter on the loopback address. The stock one can only listen on every
 * address; names and labels come from the base class that the two share.
 */
public final class LoopbackPrometheus extends AbstractPrometheusReporter
    implements MetricReporterFactory {
  @Override
  public MetricReporter createMetricReporter(Properties properties) {
    return this;
  }

  @Override
  public void open(MetricConfig config) {
    super.open(config);
    try {
      Field registry = AbstractPrometheusReporter.class.getDeclaredField("registry");
      registry.setAccessible(true);
      InetSocketAddress address =
          new InetSocketAddress(Loopback.HOST, config.getInteger("port", 0));
      new HTTPServer(address, (CollectorRegistry) registry.get(this), true);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
