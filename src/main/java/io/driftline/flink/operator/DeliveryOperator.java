package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.config.Receiver;
import io.driftline.flink.Warnings;
import io.driftline.io.Plural;
import io.driftline.io.deliver.Delivery;
import io.driftline.io.deliver.DeliveryCount;
import io.driftline.monitor.Incident;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Hands incidents to a {@link Delivery}, and checkpoints what that has yet to do. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState first.
public final class DeliveryOperator extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<Incident, Void> {
  private static final long serialVersionUID = 1;

  private final Job job;
  private final Receiver receiver;
  private transient ListState<byte[]> stored;
  private transient Delivery delivery;

  public DeliveryOperator(Job job, Receiver receiver) {
    this.job = job;
    this.receiver = receiver;
  }

  /** What a finished job sent to a receiver, and what it could not. */
  public static String outcome(Receiver receiver, JobExecutionResult result) {
    long lost =
        total(receiver, DeliveryCount.PENDING, result)
            + total(receiver, DeliveryCount.DROPPED, result);
    return String.format(
        Locale.ROOT,
        "%s: %s sent, %,d not delivered; %s opened too long ago to page at once",
        receiver.api().label(),
        Plural.of(total(receiver, DeliveryCount.SENT, result), "record"),
        lost,
        Plural.of(total(receiver, DeliveryCount.TOO_OLD, result), "incident"));
  }

  private static long total(Receiver receiver, DeliveryCount count, JobExecutionResult result) {
    Object total = result.getAllAccumulatorResults().get(accumulator(receiver, count));
    return total instanceof Long sum ? sum : 0;
  }

  private static String accumulator(Receiver receiver, DeliveryCount count) {
    return "driftline." + receiver.api().label() + "." + count.metric();
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    stored =
        context
            .getOperatorStateStore()
            .getListState(
                new ListStateDescriptor<>(
                    "outboxes", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
    List<byte[]> outboxes = new ArrayList<>();
    stored.get().forEach(outboxes::add);
    delivery = new Delivery(job, receiver, outboxes, System::currentTimeMillis, Warnings::warn);
  }

  @Override
  public void open() throws Exception {
    super.open();
    MetricGroup metrics = getMetricGroup().addGroup(ModelMetrics.GROUP);
    for (DeliveryCount count : DeliveryCount.values()) {
      metrics.gauge(count.metric(), () -> delivery.count(count));
    }
    delivery.start();
  }

  @Override
  public void processElement(StreamRecord<Incident> incident) {
    delivery.offer(incident.getValue());
  }

  @Override
  public void processWatermark(Watermark watermark) throws Exception {
    // The last one says that the input is over, not that it reached the present.
    if (watermark.getTimestamp() != Long.MAX_VALUE) {
      delivery.advance(watermark.getTimestamp());
    }
    super.processWatermark(watermark);
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long id, long time, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    boolean stops =
        options.getCheckpointType() instanceof SavepointType savepoint && savepoint.isSynchronous();
    stored.update(delivery.snapshot(stops));
    return super.snapshotState(id, time, options, streams);
  }

  @Override
  public void finish() throws Exception {
    delivery.flush();
    for (DeliveryCount count : DeliveryCount.values()) {
      getRuntimeContext().getLongCounter(accumulator(receiver, count)).add(delivery.count(count));
    }
    super.finish();
  }

  @Override
  public void close() throws Exception {
    if (delivery != null) {
      delivery.close();
    }
    super.close();
  }
}
