package io.driftline.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A child JVM whose output goes to a file. It does not outlive this JVM. */
public final class JavaProcess implements AutoCloseable {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** Options for a JVM that should start quickly and take little of the machine. */
  public static final List<String> LIGHT = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  private final Process process;
  private final Path log;
  private final Thread killAtExit;

  private JavaProcess(Process process, Path log) {
    this.process = process;
    this.log = log;
    killAtExit = new Thread(() -> process.destroyForcibly().onExit().join());
    Runtime.getRuntime().addShutdownHook(killAtExit);
  }

  /** This JVM's class path, also where Surefire hides it behind a manifest-only jar. */
  public static List<Path> testClasspath() {
    String joined =
        System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
    return Arrays.stream(joined.split(File.pathSeparator))
        .map(entry -> Path.of(entry).toAbsolutePath())
        .toList();
  }

  /** Starts a main class; {@code mainAndArguments} begins with its name. */
  public static JavaProcess start(
      Path log,
      List<Path> classpath,
      List<String> options,
      Map<String, String> environment,
      List<String> mainAndArguments) {
    List<Path> entries = new ArrayList<>(classpath);
    entries.add(isolate(Tether.class, log.toAbsolutePath().resolveSibling("tether")));
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(options);
    command.add("-cp");
    command.add(
        entries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
    command.add(Tether.class.getName());
    command.addAll(mainAndArguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    return start(log, builder);
  }

  /** Starts any command, such as {@code java -jar}. */
  public static JavaProcess start(Path log, ProcessBuilder builder) {
    builder
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    try {
      return new JavaProcess(builder.start(), log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Copies one class under a root, for a child that should see nothing else of the tests. */
  static synchronized Path isolate(Class<?> type, Path root) {
    Path file = root.resolve(type.getName().replace('.', '/') + ".class");
    try (InputStream bytes = type.getResourceAsStream(type.getSimpleName() + ".class")) {
      if (!Files.exists(file)) {
        Files.createDirectories(file.getParent());
        Files.copy(bytes, file);
      }
      return root;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Fails with the output if the process has ended. */
  public void requireAlive() {
    if (!isAlive()) {
      throw new AssertionError("Ended with code " + process.exitValue() + ":\n" + output());
    }
  }

  /** Waits for the end. */
  public int exitCode() {
    Process ended =
        process.onExit().completeOnTimeout(null, Await.LIMIT.toSeconds(), TimeUnit.SECONDS).join();
    close();
    if (ended == null) {
      throw new AssertionError("Did not end:\n" + output());
    }
    return ended.exitValue();
  }

  /** Waits for a successful end and returns the output. */
  public String succeed() {
    int code = exitCode();
    if (code != 0) {
      throw new AssertionError("Ended with code " + code + ":\n" + output());
    }
    return output();
  }

  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Ends the process as {@code kill -9} does. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    try {
      Runtime.getRuntime().removeShutdownHook(killAtExit);
    } catch (IllegalStateException shuttingDown) {
      // The hook finds the process gone.
    }
  }
}
