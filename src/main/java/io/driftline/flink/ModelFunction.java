package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.config.Stream;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.monitor.TrackerOptions;
import java.util.Set;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;

/** What the keyed functions share: the keys' state, the outputs and the metrics. */
abstract class ModelFunction extends KeyedProcessFunction<String, Event, Estimate>
    implements CheckpointedFunction {
  private static final long serialVersionUID = 1;

  final Job job;
  transient KeyStore keys;
  transient Emitter emitter;
  transient Meter meter;
  private final Set<Stream> streams;
  private transient Tally tally;

  ModelFunction(Job job, Set<Stream> streams) {
    this.job = job;
    this.streams = Set.copyOf(streams);
  }

  static ModelFunction of(Job job, Set<Stream> streams) {
    return job.bandit() == null
        ? new SeriesFunction(job, streams)
        : new BanditFunction(job, streams);
  }

  final boolean wants(Stream stream) {
    return streams.contains(stream);
  }

  final TrackerOptions trackerOptions() {
    return new TrackerOptions(
        wants(Stream.ESTIMATES),
        wants(Stream.INTERVALS),
        wants(Stream.ALERTS),
        job.output().estimateEvery(),
        job.input().ordering().rejectLate(),
        job.state().expireAfter(),
        wants(Stream.SMOOTHED) ? new StoredHistory(getRuntimeContext()) : null);
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    tally = new Tally(context.getOperatorStateStore());
    meter = new Meter(getRuntimeContext().getMetricGroup(), tally);
    emitter = new Emitter(job, meter);
  }

  @Override
  public void open(OpenContext context) {
    keys = new KeyStore(job, getRuntimeContext());
  }

  /**
   * Whether, for an event, the function reaches state and timers only through {@link #keys} or
   * after {@link KeyStore#select}, so that the operator need not select the key.
   */
  boolean selectsKeys() {
    return false;
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    tally.snapshot();
  }

  @Override
  public void close() {
    if (tally != null) {
      tally.publish(getRuntimeContext());
    }
  }
}
