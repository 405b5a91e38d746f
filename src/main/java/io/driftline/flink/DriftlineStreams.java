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

  DriftlineStreams(SingleOutputStreamOperator<Estimate> operator, DataStream<Rejection> rejected) {
    this.operator = operator;
    this.rejected = rejected;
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

  /** A record when an incident opens, grows much, or ends. */
  public DataStream<Incident> incidents() {
    return operator.getSideOutput(SideOutputs.INCIDENTS);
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
