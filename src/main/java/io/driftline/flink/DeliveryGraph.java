package io.driftline.flink;

import io.driftline.config.Job;
import io.driftline.config.Receiver;
import io.driftline.flink.operator.DeliveryOperator;
import io.driftline.monitor.Incident;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Adds an operator for each receiver that the job names. */
final class DeliveryGraph {
  private DeliveryGraph() {}

  static void add(Job job, DataStream<Incident> incidents, String suffix) {
    for (Receiver receiver : job.output().receivers()) {
      String name = receiver.api().label() + suffix;
      incidents
          // No checkpoint holds records of a pointwise edge, so a rescale cannot reorder them.
          .rescale()
          .transform(name, Types.VOID, new DeliveryOperator(job, receiver))
          .uid("driftline-" + name)
          // Incidents are few. With one subtask, the job's parallelism changes no bound or state.
          .forceNonParallel()
          .disableChaining();
    }
  }
}
