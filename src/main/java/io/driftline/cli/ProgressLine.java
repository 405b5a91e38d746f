package io.driftline.cli;

import io.driftline.config.Job;
import io.driftline.flink.connect.FileProgress;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;

/** Says every few seconds how far a long file has got. */
final class ProgressLine implements AutoCloseable {
  private static final long EVERY_MILLIS = 5000;

  private final Timer timer = new Timer("driftline-progress", true);
  private final FileProgress progress;

  ProgressLine(Job job, PrintWriter err) {
    progress = FileProgress.watch(job, note -> err.println("Note: " + note));
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            long read = progress.read();
            long emitted = progress.emitted();
            if (emitted == 0 && read > 0) {
              err.printf(Locale.ROOT, "Read %,d rows.%n", read);
            } else if (emitted > 0 && emitted < read) {
              err.printf(
                  Locale.ROOT,
                  "Learnt %,d of %,d rows (%d%%).%n",
                  emitted,
                  read,
                  100 * emitted / read);
            } else if (emitted > 0) {
              err.printf(Locale.ROOT, "Learnt %,d rows.%n", emitted);
            }
          }
        },
        EVERY_MILLIS,
        EVERY_MILLIS);
  }

  @Override
  public void close() {
    timer.cancel();
    progress.close();
  }
}
