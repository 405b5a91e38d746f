package io.driftline.monitor.alert;

import io.driftline.family.Prediction;
import io.driftline.learner.Clock;
import io.driftline.learner.Model;
import io.driftline.learner.OpenDays;
import io.driftline.math.Normal;
import io.driftline.monitor.MonitorSettings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Judges each response against its prediction: before the update, how the model should learn from
 * it, and after, whether a person should hear of it. Serves one thread.
 *
 * <p>A key's memory is {@link #VERSION}, each entry's {@link Screening}, and then, if alerts are
 * wanted, each entry's {@link Watch}. It does not depend on any rule or sensitivity.
 */
public final class Judge {
  // That of 0.1.0 has no version, and is known by its length.
  private static final float VERSION = 2;
  private static final double Z_95 = Normal.score(0.975, 0.025);

  private final Clock clock;
  private final Pace pace;
  private final double reachPerHalfWidth;
  private final Sample[] samples;
  private final Screening[] screenings;
  private final Watch[] watches;
  private final int screeningSize;
  private final int size;

  private double trust;
  private boolean relearn;

  public Judge(MonitorSettings settings, Clock clock, Model model, @Nullable AlertRules rules) {
    int responses = model.responses();
    boolean regressors = model.fields().stream().anyMatch(field -> !field.response());
    // Routines come back after seven days, however many of them are open.
    this.clock = clock.withDays(OpenDays.ALL);
    pace = Pace.of(clock, responses);
    double tail = (1 - settings.level()) / 2;
    reachPerHalfWidth = Z_95 / Normal.score(1 - tail, tail);
    MemoryPlan plan = new MemoryPlan();
    plan.take(1);
    samples = new Sample[responses];
    Arrays.setAll(samples, i -> new Sample());
    screenings = new Screening[responses];
    Arrays.setAll(screenings, i -> new Screening(responses, plan));
    screeningSize = plan.size();
    watches = new Watch[rules == null ? 0 : responses];
    for (int i = 0; rules != null && i < responses; i++) {
      watches[i] = new Watch(pace, regressors, rules, plan);
    }
    size = plan.size();
  }

  /** A new key's memory. */
  public float[] start() {
    float[] memory = new float[size];
    memory[0] = VERSION;
    return memory;
  }

  /** Whether a key's memory can be used as it is. */
  public boolean fits(float[] stored) {
    return stored.length == size && stored[0] == VERSION;
  }

  /**
   * A memory without the key's records and usual value, which the user has declared out of date.
   */
  public float[] forgetLevel(float[] stored) {
    return fits(stored) ? adopt(Arrays.copyOf(stored, screeningSize)) : stored;
  }

  /** Takes over a memory that does not fit: that of 0.1.0, or of a job with or without alerts. */
  public float[] adopt(float[] stored) {
    float[] memory = start();
    if (stored.length == samples.length * FirstMemory.SIZE) {
      for (int i = 0; i < samples.length; i++) {
        FirstMemory first = FirstMemory.of(stored, i);
        screenings[i].resume(memory, first);
        resumeWatch(memory, i, first.largeError(), first.reportedSide());
      }
    } else if (stored.length >= screeningSize && stored[0] == VERSION) {
      System.arraycopy(stored, 0, memory, 0, screeningSize);
      for (int i = 0; i < samples.length; i++) {
        resumeWatch(memory, i, 0, 0);
      }
    }
    return memory;
  }

  /** Works out {@link #trust} and {@link #relearn} from the entries that are present. */
  public void weigh(float[] memory, double[] y, Prediction prediction) {
    trust = 1;
    relearn = false;
    for (int i = 0; i < samples.length; i++) {
      Sample sample = samples[i];
      sample.load(y[i], prediction, i);
      if (sample.present) {
        screenings[i].judge(memory, sample);
        trust = Math.min(trust, sample.trust);
        relearn |= sample.relearn;
      }
    }
  }

  /** How far the update may rely on the response last weighed. */
  public double trust() {
    return relearn ? 1 : trust;
  }

  /** Whether the posterior is to be reopened before that update. */
  public boolean relearn() {
    return relearn;
  }

  /** Says what the response last weighed does to the key's incident. Its entries share one. */
  public Verdict watch(float[] memory, String key, long time, boolean muted) {
    double day = pace.perHour() > 0 ? clock.position(time) / pace.perHour() / UsualValue.HOURS : 0;
    Finding finding = null;
    Verdict.Turn turn = Verdict.Turn.QUIET;
    Sample shown = samples[0];
    boolean wasOpen = false;
    boolean open = false;
    for (int i = 0; i < watches.length; i++) {
      Sample sample = samples[i];
      Watch watch = watches[i];
      sample.place(day, reachPerHalfWidth);
      boolean was = watch.hasReported(memory);
      watch.judge(memory, sample, key, time, muted);
      wasOpen |= was && !watch.overtook;
      open |= watch.isInIncident(memory);
      Finding own = watch.finding;
      if (own != null && (finding == null || own.score() > finding.score())) {
        finding = own;
      }
      if (watch.grew || (was && watch.settled)) {
        turn = watch.grew ? Verdict.Turn.GREW : Verdict.Turn.SETTLED;
        shown = sample;
      }
    }
    if (finding != null && !wasOpen) {
      return new Verdict(Verdict.Turn.BEGAN, finding, finding.expected(), finding.observed());
    }
    if (open && turn != Verdict.Turn.GREW) {
      return Verdict.ONGOING;
    }
    return turn == Verdict.Turn.QUIET && !wasOpen
        ? Verdict.QUIET
        : new Verdict(
            turn == Verdict.Turn.QUIET ? Verdict.Turn.RETURNED : turn,
            null,
            shown.expected,
            shown.y);
  }

  private void resumeWatch(float[] memory, int entry, double largeError, int reportedSide) {
    if (watches.length > 0 && screenings[entry].isMature(memory)) {
      watches[entry].resume(memory, screenings[entry].usualError(memory), largeError, reportedSide);
    }
  }
}
