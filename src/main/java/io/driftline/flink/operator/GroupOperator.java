package io.driftline.flink.operator;

import io.driftline.config.Job;
import io.driftline.flink.state.LaneCodec;
import io.driftline.flink.state.PoolCache;
import io.driftline.pool.Contribution;
import io.driftline.pool.Gatherer;
import io.driftline.pool.GroupFilter;
import io.driftline.pool.GroupState;
import io.driftline.pool.StateBytes;
import java.io.IOException;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * The pool's second operator, keyed by the group. It keeps contributions until they are due, when
 * all earlier steps are whole, and answers them with a briefing for each lane that asked.
 */
@SuppressWarnings("NullAway.Init") // Flink opens an operator first.
public final class GroupOperator
    extends PoolOperator<Tuple3<String, Long, byte[]>, Tuple3<String, Long, byte[]>> {
  private static final long serialVersionUID = 1;
  private static final int BYTES_AROUND_POSTERIOR = 8000;

  private transient GroupFilter filter;
  private transient PoolCache<GroupState> groups;
  private transient DataOutputSerializer bytes;

  public GroupOperator(Job job) {
    super(job);
  }

  @Override
  public void open() throws Exception {
    super.open();
    filter = new GroupFilter(model, job.monitor().level());
    groups = cache(GroupState::new, 8L * model.layout().size() + BYTES_AROUND_POSTERIOR);
    bytes = new DataOutputSerializer(512);
  }

  @Override
  public void processElement(StreamRecord<Tuple3<String, Long, byte[]>> record) throws IOException {
    String name = record.getValue().f0;
    GroupState known = groups.get(name);
    GroupState group = known == null ? new GroupState() : known;
    if (group.await(StateBytes.read(record.getValue().f2, new Contribution()))) {
      wakeAt(name, record.getValue().f1);
    }
    groups.put(name, group);
  }

  @Override
  void onTime(String name, long time) throws IOException {
    GroupState group = groups.get(name);
    if (group == null) {
      return;
    }
    for (Contribution due = group.take(time); due != null; due = group.take(time)) {
      group = due.step() >= expiry(group) ? group.restarted() : group;
      double[] briefing = filter.accept(group, due);
      if (briefing != null) {
        answer(name, due, briefing);
      }
    }
    long expiry = expiry(group);
    if (expiry <= time && !group.awaitsAny()) {
      groups.remove(name);
      return;
    }
    if (expiry != Long.MAX_VALUE && expiry > time && group.timer() <= time) {
      group.setTimer(expiry);
      wakeAt(name, expiry);
    }
    groups.put(name, group);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    groups.writeBack();
    super.snapshotState(context);
  }

  private long expiry(GroupState group) {
    return Gatherer.expiry(group.step(), job.state().expireAfter(), job.clock());
  }

  private void answer(String name, Contribution asked, double[] briefing) throws IOException {
    bytes.clear();
    LaneCodec.write(new LaneCodec.Occasion(name, asked.step()), briefing, bytes);
    byte[] answer = bytes.getCopyOfBuffer();
    for (int lane = 0; lane < Gatherer.LANES; lane++) {
      if (asked.hasLane(lane)) {
        output.collect(new StreamRecord<>(Tuple3.of(Parcels.keyOf(lane), asked.due(), answer)));
      }
    }
  }
}
