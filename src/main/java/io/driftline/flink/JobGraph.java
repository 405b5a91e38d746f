package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.bandit.Decision;
import io.driftline.config.Input;
import io.driftline.config.Job;
import io.driftline.config.Output;
import io.driftline.config.Stream;
import io.driftline.flink.connect.EncodeFunction;
import io.driftline.flink.connect.EventTimeWatermarks;
import io.driftline.flink.connect.KafkaConnectors;
import io.driftline.flink.connect.LineFormat;
import io.driftline.flink.connect.PartFiles;
import io.driftline.flink.connect.SingleFileSink;
import io.driftline.flink.connect.SortedFileSource;
import io.driftline.flink.connect.StreamEncoding;
import io.driftline.flink.operator.Intake;
import io.driftline.flink.operator.IntakeOperator;
import io.driftline.flink.operator.OutageWatch;
import io.driftline.flink.operator.RejectionCounter;
import io.driftline.flink.operator.SideOutputs;
import io.driftline.io.write.RecordEncoder;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import io.driftline.learner.Span;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A job file as a Flink job: source, keyed function, and a sink for each stream. */
@Internal
public final class JobGraph {
  private static final Set<Stream> BULKY =
      Set.of(Stream.ESTIMATES, Stream.INTERVALS, Stream.FORECASTS, Stream.SMOOTHED);

  private final Job job;
  private final boolean singleFiles;

  private JobGraph(Job job, boolean singleFiles) {
    this.job = job;
    this.singleFiles = singleFiles;
  }

  /**
   * Adds the job to an environment.
   *
   * @param singleFiles whether each stream goes to one local file instead of a folder of parts
   */
  public static void build(StreamExecutionEnvironment environment, Job job, boolean singleFiles) {
    new JobGraph(job, singleFiles).build(environment);
  }

  private void build(StreamExecutionEnvironment environment) {
    Input.KafkaInput kafka = job.input().kafka();
    Span heartbeat = job.monitor().heartbeat();
    boolean watchesOutage =
        kafka != null && !kafka.bounded() && heartbeat != null && job.output().needsAlerts();
    // A rebalance here would mix the order of a key's events.
    SingleOutputStreamOperator<Event> events =
        read(environment)
            .forward()
            .transform(
                "intake",
                ParsedType.EVENT,
                new IntakeOperator<>(new Intake<Parsed>(job, parsed -> parsed, watchesOutage)))
            .uid("driftline-intake");
    if (kafka == null) {
      events.forceNonParallel();
    }
    DriftlineStreams out = Driftline.learn(job, events, "");

    DataStream<Alert> alerts = out.estimates().getSideOutput(PackedType.ALERTS);
    DataStream<Incident> incidents = out.incidents();
    DataStream<Incident> deliveries = out.deliveries();
    if (watchesOutage) {
      SingleOutputStreamOperator<Alert> outages =
          outages(events, Objects.requireNonNull(heartbeat));
      DataStream<Incident> silences = outages.getSideOutput(SideOutputs.INCIDENTS);
      // A sink with two inputs is not chained, so an autoscaler may give it another parallelism.
      alerts = alerts.union(outages).keyBy(Alert::key, Types.STRING);
      // One subtask of the sink takes them all, which keeps them in order.
      incidents = incidents.union(silences).global();
      deliveries = deliveries.union(silences);
    }
    DataStream<Rejection> rejected =
        out.rejected()
            .map(new RejectionCounter(), SideOutputs.REJECTED.getTypeInfo())
            .uid("driftline-rejections")
            .name("rejections");
    writeAll(out, alerts, rejected);
    write(Stream.INCIDENTS, incidents, new StreamEncoding<>(Incident::key, RecordEncoder::encode));
    DeliveryGraph.add(job, deliveries, "");
  }

  private DataStream<Parsed> read(StreamExecutionEnvironment environment) {
    Input.KafkaInput kafka = job.input().kafka();
    return kafka == null
        ? environment
            .fromSource(
                new SortedFileSource(job),
                WatermarkStrategy.noWatermarks(),
                "files",
                ParsedType.ANY)
            .uid("driftline-files")
            .forceNonParallel()
        : environment
            .fromSource(
                KafkaConnectors.source(job, kafka), EventTimeWatermarks.strategy(job), "kafka")
            // Restored partitions are read for good, so another topic must not inherit them.
            .uid("driftline-topic-" + kafka.topic());
  }

  private void writeAll(
      DriftlineStreams out, DataStream<Alert> alerts, DataStream<Rejection> rejected) {
    write(
        Stream.ESTIMATES,
        out.estimates(),
        new StreamEncoding<>(Estimate::key, RecordEncoder::encode));
    write(
        Stream.INTERVALS,
        out.estimates().getSideOutput(PackedType.INTERVALS),
        new StreamEncoding<>(Interval::key, RecordEncoder::encode));
    write(Stream.ALERTS, alerts, new StreamEncoding<>(Alert::key, RecordEncoder::encode));
    write(
        Stream.FORECASTS,
        out.forecasts(),
        new StreamEncoding<>(Forecast::key, RecordEncoder::encode));
    write(
        Stream.SMOOTHED,
        out.smoothed(),
        new StreamEncoding<>(Estimate::key, RecordEncoder::encode));
    write(
        Stream.DECISIONS,
        out.decisions(),
        new StreamEncoding<>(Decision::key, RecordEncoder::encode));
    write(
        Stream.POSTERIORS,
        out.posteriors(),
        new StreamEncoding<>(posterior -> posterior.f0, (encoder, posterior) -> posterior.f1));
    write(
        Stream.REJECTED, rejected, new StreamEncoding<>(Rejection::source, RecordEncoder::encode));
  }

  private SingleOutputStreamOperator<Alert> outages(
      SingleOutputStreamOperator<Event> events, Span heartbeat) {
    long patience =
        Math.max(
            heartbeat.millis() * job.monitor().silenceTicks(),
            job.input().ordering().idleAfter().millis());
    return events
        .getSideOutput(SideOutputs.PULSES)
        .transform(
            "outage",
            PackedType.ALERTS.getTypeInfo(),
            new OutageWatch(patience, heartbeat.millis(), job.clock()))
        .uid("driftline-outage")
        .forceNonParallel()
        // Chained, it would be stored with the source's maximum parallelism and block a rescale.
        .disableChaining();
  }

  private <T> void write(Stream stream, DataStream<T> records, StreamEncoding<T> encoding) {
    Output output = job.output();
    if (!output.streams().contains(stream)) {
      return;
    }
    DataStreamSink<?> sink;
    LineFormat<T> lines = new LineFormat<>(job, stream, encoding);
    if (output.kafka() != null) {
      sink =
          records
              .sinkTo(KafkaConnectors.sink(job, output.kafka(), stream, encoding))
              .uid("driftline-kafka-" + stream.label());
    } else if (singleFiles) {
      sink = toOneFile(records, lines).uid("driftline-file-" + stream.label()).setParallelism(1);
    } else {
      sink =
          records
              .sinkTo(PartFiles.sink(records.getExecutionEnvironment(), lines))
              .uid("driftline-parts-" + stream.label());
    }
    sink.name(stream.label());
  }

  private <T> DataStreamSink<?> toOneFile(DataStream<T> records, LineFormat<T> lines) {
    String directory = Objects.requireNonNull(job.output().directory());
    // An unaligned checkpoint holds records on their way here, whose form must never change.
    ReadableConfig options = records.getExecutionEnvironment().getConfiguration();
    boolean inFlight =
        options.get(CheckpointingOptions.ENABLE_UNALIGNED)
            || options.getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent();
    if (records.getParallelism() == 1 || inFlight || !BULKY.contains(lines.stream())) {
      return records.sinkTo(new SingleFileSink<>(directory, lines));
    }
    EncodeFunction<T> encode = new EncodeFunction<>(lines);
    return records
        .map(encode, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO)
        .uid("driftline-print-" + lines.stream().label())
        .name("print")
        .sinkTo(new SingleFileSink<>(directory, encode.encoded()));
  }
}
