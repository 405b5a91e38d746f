package io.driftline.benchmark.accuracy;

import com.sun.management.ThreadMXBean;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Precision;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import io.driftline.testing.Noise;
import java.lang.management.ManagementFactory;

/**
 * What an event costs with the default model.
 *
 * @param stored the bytes of a key's posterior
 * @param allocated bytes for an event, without the records that it gives
 */
record EventCost(int stored, double micros, double microsWithEstimate, long allocated) {
  private static final int KEYS = 20;
  private static final int STEPS = 2500;
  private static final ThreadMXBean THREAD = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  static EventCost of(String step) {
    Job job = JobFile.parse("{clock: {step: " + step + "}, model: {response: {field: y}}}");
    return new EventCost(
        Precision.bytes(job.model().layout()),
        measure(job, false, true)[0] / 1e3,
        measure(job, true, true)[0] / 1e3,
        measure(job, false, false)[1]);
  }

  /** Nanoseconds and bytes for an event. Alerts need its interval even where no record does. */
  private static long[] measure(Job job, boolean estimates, boolean intervals) {
    TrackerOptions options =
        new TrackerOptions(estimates, intervals, true, false, true, null, false, null, null, false);
    Tracker tracker =
        new Tracker(job.model(), job.clock(), job.monitor(), options, new Listener() {});
    double[] y = Noise.gaussian(100, 5).draw(KEYS * STEPS, 1);
    Event[] events = new Event[y.length];
    KeyState[] keys = new KeyState[KEYS];
    for (int i = 0; i < y.length; i++) {
      events[i] = Event.of(Event.ONLY_KEY, job.clock().stepsAfter(0, i / KEYS), y[i]);
      keys[i % KEYS] = i < KEYS ? tracker.start() : keys[i % KEYS];
    }
    long nanos = THREAD.getCurrentThreadCpuTime();
    long bytes = THREAD.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < events.length; i++) {
      tracker.onEvent(keys[i % KEYS], events[i]);
    }
    return new long[] {
      (THREAD.getCurrentThreadCpuTime() - nanos) / y.length,
      (THREAD.getCurrentThreadAllocatedBytes() - bytes) / y.length
    };
  }
}
