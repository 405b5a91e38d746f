package io.driftline.testing;

import java.io.File;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Hands one broker to all tests that ask for it. Each uses topics of its own. */
public final class SharedBroker implements ParameterResolver {
  private static final File DIRECTORY = new File("target/shared-broker");

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == KafkaBroker.class;
  }

  @Override
  public KafkaBroker resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(KafkaBroker.class, unused -> start(), KafkaBroker.class);
  }

  private static KafkaBroker start() {
    FileUtils.deleteDirectoryQuietly(DIRECTORY);
    return KafkaBroker.start(DIRECTORY.toPath());
  }
}
