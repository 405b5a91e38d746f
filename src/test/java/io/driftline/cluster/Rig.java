package io.driftline.cluster;

import io.driftline.testing.FlinkCluster;
import io.driftline.testing.FlinkJob;
import io.driftline.testing.KafkaBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** One broker and one cluster of two task managers for all tests. Their logs stay in target. */
final class Rig implements AutoCloseable {
  final Path directory;
  final KafkaBroker broker;
  final FlinkCluster cluster;
  private final Map<Workload, List<String>> undisturbed = new EnumMap<>(Workload.class);

  Rig(Path directory) {
    this.directory = directory.toAbsolutePath();
    try {
      FileUtils.deleteDirectory(directory.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    var starting =
        CompletableFuture.supplyAsync(() -> KafkaBroker.start(directory.resolve("kafka")));
    cluster = FlinkCluster.start(directory.resolve("flink"), 2);
    broker = starting.join();
  }

  /** The output of a run that nothing disturbs, on one subtask and without the cache. */
  List<String> undisturbed(Workload workload) {
    return undisturbed.computeIfAbsent(
        workload,
        unused -> {
          Run run = new Run(this, "undisturbed", workload);
          run.edit("cache-keys: 3", "cache-keys: 0");
          run.feedUntil(Workload.MINUTES);
          run.start(1);
          return run.finish();
        });
  }

  @Override
  public void close() {
    cluster.close();
    broker.close();
  }

  /** Hands the rig to a test, and frees the cluster's slots after it. */
  static final class Shared implements ParameterResolver, AfterEachCallback {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Rig.class;
    }

    @Override
    public Rig resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return rig(context);
    }

    @Override
    public void afterEach(ExtensionContext context) {
      rig(context).cluster.jobs().forEach(FlinkJob::cancel);
    }

    private static Rig rig(ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(
              Rig.class, unused -> new Rig(Path.of("target/cluster-tests")), Rig.class);
    }
  }
}
