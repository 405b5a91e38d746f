package io.driftline.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.driftline.bandit.Decision;
import io.driftline.config.Decider;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Action;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import io.driftline.learner.Rejection.Cause;
import io.driftline.monitor.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BanditFunctionTest {
  private static final long SECOND = 1000;
  private static final StateBackend HEAP = new HashMapStateBackend();
  private static final String JOB =
      """
      clock: {step: 1s}
      model:
        response: {field: y, family: gaussian, variance: 1}
        components:
          - {type: regression, fields: [x], noise: 0, prior: {mean: 0, variance: 1}}
          - {type: trend, order: 1, per-arm: true, noise: 0.01, prior: {mean: 0, variance: 1}}
      bandit: {arms: [a, b, c, d], seed: 1, wait: 10s, missing: 0}
      output: {streams: [estimates, intervals, decisions, posteriors]}
      """;

  private static final String DEFAULT_JOB =
      JOB.replaceAll("(?s)model:.*bandit:", "model: {response: {field: y}, fields: [x]}\nbandit:");

  @ParameterizedTest
  @CsvSource({"true,false", "false,false", "true,true"})
  void neitherWatermarksNorARestoreChangeAnyOutput(boolean rocksDb, boolean byDefault)
      throws Exception {
    String file = byDefault ? DEFAULT_JOB : JOB;
    List<Event> events = traffic();
    List<String> calm;
    try (Harness<Estimate> job = start(file, HEAP, null)) {
      for (Event event : events) {
        job.send(event);
      }
      job.flink.processWatermark(Long.MAX_VALUE);
      calm = records(job);
      assertThat(job.rejections()).contains(Cause.DUPLICATE, Cause.LATE, Cause.UNMATCHED);
      assertThat(job.flink.numEventTimeTimers()).isZero();
    }
    StateBackend backend = rocksDb ? new EmbeddedRocksDBStateBackend(false) : HEAP;
    List<String> disturbed = new ArrayList<>();
    OperatorSubtaskState saved = null;
    for (List<Event> half : List.of(events.subList(0, 200), events.subList(200, events.size()))) {
      try (Harness<Estimate> job = start(file + "state: {cache-keys: 1}", backend, saved)) {
        for (Event event : half) {
          job.flink.processWatermark(event.time() - 1);
          job.send(event);
          assertThat(job.flink.numEventTimeTimers()).isLessThanOrEqualTo(2);
        }
        if (saved != null) {
          job.flink.processWatermark(Long.MAX_VALUE);
        }
        saved = job.snapshot();
        disturbed.addAll(records(job));
      }
    }
    assertThat(disturbed.stream().sorted().toList()).isEqualTo(calm.stream().sorted().toList());
  }

  @Test
  void aRewardIsLearntWithItsDecisionsContextAndArm() throws Exception {
    try (Harness<Estimate> job = start(JOB, HEAP, null)) {
      job.send(decide("k", 0, "r", 2, "c"));
      job.send(reward("k", 5, "r", 6));
      // The signal has variance 2² + 1 and the noise 1, so the gains are 2/6 and 1/6.
      assertThat(job.output().get(0).mean())
          .containsExactly(new double[] {2, 0, 0, 1, 0}, within(1e-12));
      assertThat(job.side(SideOutputs.DECISIONS))
          .containsExactly(new Decision("k", 0, "r", "c", 1));
      assertThat(job.side(SideOutputs.INTERVALS)).extracting(Interval::arm).containsExactly("c");
    }
  }

  @Test
  void decisionsMoveNoClock() throws Exception {
    try (Harness<Estimate> job =
        start(JOB.replace("1s}", "event}").replace("missing: 0", "missing: drop"), HEAP, null)) {
      job.send(observe("k", 0, "a", 1));
      for (int i = 0; i < 50; i++) {
        job.send(decide("k", 1, "r" + i, 1));
      }
      job.send(observe("k", 2, "a", 1));
      assertThat(job.output().get(1).variance()[2]).isCloseTo(1.01, within(1e-12));
    }
  }

  @Test
  void armsComeAndGoAcrossASavepoint() throws Exception {
    StateBackend backend = new EmbeddedRocksDBStateBackend(false);
    OperatorSubtaskState saved;
    try (Harness<Estimate> job = start(JOB, backend, null)) {
      job.send(observe("k", 0, "c", 8));
      job.send(decide("k", 0, "kept", 0, "b"));
      job.send(decide("k", 0, "retired", 0, "a"));
      saved = job.snapshot();
    }
    try (Harness<Estimate> job = start(JOB.replace("a, b, c, d", "c, new, b"), backend, saved)) {
      job.send(reward("k", 0, "retired", 100));
      job.send(reward("k", 0, "kept", 2));
      job.flink.processWatermark(Long.MAX_VALUE);
      assertThat(job.output()).hasSize(1);
      Estimate estimate = job.output().get(0);
      assertThat(estimate.names()).containsExactly("x", "level[c]", "level[new]", "level[b]");
      assertThat(estimate.mean()).containsExactly(new double[] {0, 4, 0, 1}, within(1e-12));
      assertThat(estimate.variance()).containsExactly(new double[] {1, 0.5, 1, 0.5}, within(1e-12));
      assertThat(job.side(SideOutputs.REJECTED))
          .singleElement()
          .extracting(Rejection::reason)
          .asString()
          .contains("'a' has been retired");
    }
    assertThatThrownBy(() -> start(JOB.replace("[x]", "[z]").replace("d]", "e]"), backend, saved))
        .rootCause()
        .hasMessageContaining("state.migrate");
  }

  @Test
  void theDefaultModelKeepsItsArmsAcrossASavepointAndTriesANewOne() throws Exception {
    StateBackend backend = new EmbeddedRocksDBStateBackend(false);
    OperatorSubtaskState saved;
    Random random = new Random(1);
    try (Harness<Estimate> job = start(DEFAULT_JOB, backend, null)) {
      for (int i = 0; i < 400; i++) {
        job.send(
            observe(
                "k",
                i,
                i % 2 == 0 ? "b" : "c",
                5000 + 1000 * (i % 2) + 100 * random.nextGaussian()));
      }
      saved = job.snapshot();
    }
    try (Harness<Estimate> job =
        start(DEFAULT_JOB.replace("a, b, c, d", "c, new, b, other"), backend, saved)) {
      job.send(observe("k", 400, "b", 5000));
      job.send(observe("k", 400, "c", 6000));
      job.send(observe("k", 400, "new", 9000));
      job.send(observe("k", 400, "new", 9000));
      job.send(observe("k", 400, "other", 1000));
      List<Interval> intervals = job.side(SideOutputs.INTERVALS);
      assertThat(intervals.get(0).mean()[0]).isCloseTo(5000, within(30.0));
      assertThat(intervals.get(1).mean()[0]).isCloseTo(6000, within(30.0));
      assertThat(intervals.get(2).upper()[0]).isGreaterThan(9000);
      assertThat(intervals.get(3).mean()[0]).isCloseTo(9000, within(100.0));
      assertThat(intervals.get(4).lower()[0]).isLessThan(1000);
    }
  }

  @ParameterizedTest
  @CsvSource({"thompson,false", "thompson-per-arm,false", "ucb,false", "thompson,true", "ucb,true"})
  void aPublishedPosteriorDecidesAsTheJobDoes(String policy, boolean byDefault) throws Exception {
    String file =
        (byDefault ? DEFAULT_JOB : JOB)
            .replace("seed: 1", "policy: " + policy)
            .replace("missing: 0", "epsilon: 0.1");
    try (Harness<Estimate> job = start(file, HEAP, null)) {
      Decider decider = Decider.fromPrior(JobFile.parse(file), "k");
      Random random = new Random(1);
      for (int i = 0; i < 40; i++) {
        double x = random.nextGaussian();
        job.send(decide("k", 3 * i, "r" + i, x));
        assertThat(decider.decide("r" + i, 3 * i * SECOND, Map.of("x", x)))
            .isEqualTo(job.side(SideOutputs.DECISIONS).get(i));
        job.send(reward("k", 3 * i + 1, "r" + i, i < 20 ? i % 2 : random.nextGaussian()));
        decider = Decider.load(job.side(SideOutputs.POSTERIORS).get(i).f1);
      }
    }
  }

  @Test
  void aPosteriorThatIsHeldBackGoesOutOnTheWallClockOrAtTheEnd() throws Exception {
    try (Harness<Estimate> job =
        start(JOB.replace("{streams", "{estimate-every: 1min, streams"), HEAP, null)) {
      job.send(observe("k", 0, "a", 1));
      job.send(observe("k", 1, "a", 1));
      job.send(observe("k", 2, "a", 1));
      assertThat(job.side(SideOutputs.POSTERIORS)).hasSize(1);
      job.flink.setProcessingTime(60 * SECOND);
      job.send(observe("k", 3, "a", 1));
      assertThat(job.side(SideOutputs.POSTERIORS)).hasSize(2);
      job.flink.processWatermark(Long.MAX_VALUE);
      assertThat(job.side(SideOutputs.POSTERIORS))
          .hasSize(3)
          .last()
          .satisfies(last -> assertThat(last.f1).asString().contains("00:00:03Z"));
    }
  }

  @Test
  void aQuietKeyLeavesNothingBehind() throws Exception {
    try (Harness<Estimate> job =
        start(JOB + "state: {expire-after: 15s, cache-keys: 0}", HEAP, null)) {
      for (int i = 0; i < 2500; i++) {
        job.send(decide("k", 0, "r" + i, 1));
      }
      job.send(reward("orphan", 0, "r", 1));
      job.flink.processWatermark(60 * SECOND);
      assertThat(job.output()).hasSize(2500);
      assertThat(job.flink.numKeyedStateEntries()).isZero();
      assertThat(job.flink.numEventTimeTimers()).isZero();
    }
  }

  @Test
  void unusableEventsAreRejectedAndHarmNothing() throws Exception {
    try (Harness<Estimate> job = start(JOB, HEAP, null)) {
      job.send(decide("k", 0, "blank", Double.NaN));
      job.send(decide("k", 0, "unknown", 1, "z"));
      job.send(Event.of("k", 0, 1, 1));
      job.send(decide("k", 0, "r", 0, "a"));
      job.send(reward("k", 0, "r", Double.POSITIVE_INFINITY));
      job.send(reward("k", 0, "r", 2));
      assertThat(job.rejections()).hasSize(4).containsOnly(Cause.BAD_VALUE);
      assertThat(job.side(SideOutputs.REJECTED).get(3).record()).contains("\"id\":\"r\"");
      assertThat(job.side(SideOutputs.DECISIONS))
          .extracting(Decision::id, Decision::arm)
          .containsExactly(tuple("r", "a"));
      assertThat(job.output().get(0).mean()[1]).isCloseTo(1, within(1e-12));
    }
  }

  private static Harness<Estimate> start(
      String file, StateBackend backend, OperatorSubtaskState saved) throws Exception {
    Job job = JobFile.parse(file);
    return new Harness<>(
        new ModelOperator(new BanditFunction(job, job.output().streams())), backend, saved);
  }

  private static List<Event> traffic() {
    Random random = new Random(1);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      String key = "k" + random.nextInt(2);
      String id = "r" + (i / 8 + random.nextInt(8));
      events.add(
          random.nextBoolean()
              ? decide(key, i / 4, id, random.nextGaussian())
              : reward(key, i / 4, id, random.nextGaussian()));
    }
    return events;
  }

  private static List<String> records(Harness<Estimate> job) {
    List<String> records = new ArrayList<>();
    job.output().forEach(e -> records.add(e.key() + e.time() + Arrays.toString(e.mean())));
    job.side(SideOutputs.DECISIONS).forEach(decision -> records.add(decision.toString()));
    job.side(SideOutputs.REJECTED).forEach(rejection -> records.add(rejection.toString()));
    return records;
  }

  private static Event decide(String key, long second, String id, double x, String... arms) {
    double[] values = {Double.NaN, x};
    List<Action.Offer> offers =
        List.of(arms).stream().map(arm -> new Action.Offer(arm, values)).toList();
    return new Event(key, second * SECOND, values, new Action.Decide(id, offers), "", 0);
  }

  private static Event reward(String key, long second, String id, double y) {
    return new Event(
        key, second * SECOND, new double[] {y, Double.NaN}, new Action.Reward(id), "", 0);
  }

  private static Event observe(String key, long second, String arm, double y) {
    return new Event(key, second * SECOND, new double[] {y, 0}, new Action.Observe(arm), "", 0);
  }
}
