package io.driftline.testing;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Predicate;

/** Waits for something that another process does. The limit is far off: it only ends a hang. */
public final class Await {
  public static final Duration LIMIT = Duration.ofMinutes(5);
  private static final Duration PAUSE = Duration.ofMillis(200);

  private Await() {}

  public static void until(String what, Callable<Boolean> condition) {
    value(what, condition, Boolean::booleanValue);
  }

  /** Probes until the answer will do. An exception means "not yet"; an error ends the wait. */
  public static <T> T value(String what, Callable<T> probe, Predicate<T> willDo) {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    Exception failure = null;
    while (System.nanoTime() < deadline) {
      try {
        T answer = probe.call();
        if (willDo.test(answer)) {
          return answer;
        }
      } catch (Exception e) {
        failure = e;
      }
      pause(PAUSE);
    }
    throw new AssertionError("Waited " + LIMIT.toMinutes() + " minutes for " + what, failure);
  }

  public static void pause(Duration duration) {
    try {
      Thread.sleep(duration.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("Interrupted", e);
    }
  }
}
