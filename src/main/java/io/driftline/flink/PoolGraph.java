package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.config.Job;
import io.driftline.flink.operator.GroupOperator;
import io.driftline.flink.operator.LaneOperator;
import io.driftline.flink.operator.MemberOperator;
import io.driftline.flink.operator.Parcels;
import io.driftline.flink.operator.PoolOperator;
import io.driftline.learner.Event;
import io.driftline.learner.auto.PooledModel;
import java.util.function.BiConsumer;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * The pooling stage. Events pass beside the groups' operator and never through it, so a group may
 * be of any size.
 *
 * <pre>
 * members ──── events ────→ lanes → events with briefings
 *    └→ sums → groups → briefings ┘
 * </pre>
 */
@Internal
public final class PoolGraph {
  /** The uids of the three operators. Savepoints depend on them. */
  public static final String MEMBERS_UID = "driftline-pool-members";

  public static final String GROUPS_UID = "driftline-pool-groups";
  public static final String LANES_UID = "driftline-pool-lanes";

  /**
   * Takes the state of the members and the groups when the input ends.
   *
   * @param added is told of each of their operators, with its uid
   */
  public record Keeping(
      PoolOperator.Keeper keeper, BiConsumer<String, SingleOutputStreamOperator<?>> added) {}

  private PoolGraph() {}

  /** The events with their briefings, or as they are if the job has no pool. */
  static DataStream<Event> brief(
      Job job, DataStream<Event> events, String suffix, @Nullable Keeping keeping) {
    if (!(job.model() instanceof PooledModel)) {
      return events;
    }
    MemberOperator memberOperator = new MemberOperator(job);
    GroupOperator groupOperator = new GroupOperator(job);
    if (keeping != null) {
      memberOperator.endWith(keeping.keeper);
      groupOperator.endWith(keeping.keeper);
    }
    SingleOutputStreamOperator<Tuple3<String, Long, byte[]>> members =
        events
            .keyBy(Event::key, Types.STRING)
            .transform("pool members" + suffix, Parcels.TYPE, memberOperator)
            .uid(MEMBERS_UID + suffix);
    SingleOutputStreamOperator<Tuple3<String, Long, byte[]>> groups =
        members
            .getSideOutput(Parcels.TO_GROUPS)
            .keyBy(parcel -> parcel.f0, Types.STRING)
            .transform("pool groups" + suffix, Parcels.TYPE, groupOperator)
            .uid(GROUPS_UID + suffix);
    if (keeping != null) {
      keeping.added.accept(MEMBERS_UID, members);
      keeping.added.accept(GROUPS_UID, groups);
    }
    return members
        .union(groups)
        .keyBy(parcel -> parcel.f0, Types.STRING)
        .transform("pool lanes" + suffix, ParsedType.EVENT, new LaneOperator(job))
        .uid(LANES_UID + suffix);
  }
}
