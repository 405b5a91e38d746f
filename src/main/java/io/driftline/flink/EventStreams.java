package io.driftline.flink;

import io.driftline.flink.operator.SideOutputs;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** Events on their way to the model, and all that the stages so far have rejected. */
record EventStreams(DataStream<Event> events, DataStream<Rejection> rejected) {
  EventStreams then(SingleOutputStreamOperator<Event> stage) {
    return new EventStreams(stage, rejected.union(stage.getSideOutput(SideOutputs.REJECTED)));
  }
}
