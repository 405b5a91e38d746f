package io.driftline.flink;

import io.driftline.bandit.Decision;
import io.driftline.flink.operator.SideOutputs;
import io.driftline.learner.Estimate;
import io.driftline.learner.Rejection;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The operator's outputs. One that the job's {@code output.streams} leaves out stays empty. */
public final class DriftlineStreams {
  private final SingleOutputStreamOperator<Estimate> operator;
  private final DataStream<Rejection> rejected;
  private final IncidentGraph incidents;

  DriftlineStreams(
      SingleOutputStreamOperator<Estimate> operator,
      DataStream<Rejection> rejected,
      IncidentGraph incidents) {
    this.operator = operator;
    this.rejected = rejected;
    this.incidents = incidents;
  }

  /** The main output, on which the operator's parallelism can also be set. */
  public SingleOutputStreamOperator<Estimate> estimates() {
    return operator;
  }

  public DataStream<Interval> intervals() {
    return operator.getSideOutput(SideOutputs.INTERVALS);
  }

  public DataStream<Alert> alerts() {
    return operator.getSideOutput(SideOutputs.ALERTS);
  }

  /**
   * A record when an incident opens, grows much, or ends. Unless {@code output.grouping} is false,
   * the first call adds the operator that makes one incident of alerts that start together.
   */
  public DataStream<Incident> incidents() {
    return incidents.written();
  }

  DataStream<Incident> deliveries() {
    return incidents.delivered();
  }

  public DataStream<Forecast> forecasts() {
    return operator.getSideOutput(SideOutputs.FORECASTS);
  }

  public DataStream<Estimate> smoothed() {
    return operator.getSideOutput(SideOutputs.SMOOTHED);
  }

  public DataStream<Decision> decisions() {
    return operator.getSideOutput(SideOutputs.DECISIONS);
  }

  /** Each key of a bandit with its whole posterior, as a JSON message. */
  public DataStream<Tuple2<String, byte[]>> posteriors() {
    return operator.getSideOutput(SideOutputs.POSTERIORS);
  }

  public DataStream<Rejection> rejected() {
    return rejected;
  }
}
