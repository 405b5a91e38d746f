package io.driftline.flink.operator;

import io.driftline.bandit.Decision;
import io.driftline.flink.ParsedType;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import io.driftline.monitor.incident.KeyReport;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.util.OutputTag;

/** The side outputs. */
public final class SideOutputs {
  public static final TypeInformation<Estimate> ESTIMATE_TYPE = Types.POJO(Estimate.class);
  public static final OutputTag<Interval> INTERVALS =
      new OutputTag<>("intervals", Types.POJO(Interval.class));
  public static final OutputTag<Alert> ALERTS = new OutputTag<>("alerts", Types.POJO(Alert.class));
  public static final OutputTag<Incident> INCIDENTS =
      new OutputTag<>("incidents", Types.POJO(Incident.class));
  public static final OutputTag<Forecast> FORECASTS =
      new OutputTag<>("forecasts", Types.POJO(Forecast.class));
  public static final OutputTag<Estimate> SMOOTHED = new OutputTag<>("smoothed", ESTIMATE_TYPE);
  public static final OutputTag<Decision> DECISIONS =
      new OutputTag<>("decisions", Types.POJO(Decision.class));
  public static final OutputTag<Tuple2<String, byte[]>> POSTERIORS =
      new OutputTag<>(
          "posteriors",
          Types.TUPLE(Types.STRING, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
  public static final OutputTag<Rejection> REJECTED =
      new OutputTag<>("rejected", Types.POJO(Rejection.class));

  /** The incidents for receivers, who get them even if the job leaves that stream out. */
  public static final OutputTag<Incident> DELIVERIES =
      new OutputTag<>("deliveries", INCIDENTS.getTypeInfo());

  /** What the grouping of incidents needs to know of each key. */
  public static final OutputTag<KeyReport> KEY_REPORTS =
      new OutputTag<>("key-reports", Types.POJO(KeyReport.class));

  /** A sign, at most once a second, that the input is alive. */
  public static final OutputTag<Boolean> PULSES = new OutputTag<>("pulses", Types.BOOLEAN);

  /** From each subtask of the intake, now and then, the time of its latest event. */
  public static final OutputTag<Long> LATEST_TIMES = new OutputTag<>("latest-times", Types.LONG);

  /** In batch mode, from each subtask that combines raw events, where its input began and ended. */
  public static final OutputTag<Event> EDGES = new OutputTag<>("edges", ParsedType.EVENT);

  /** The members' events, under the keys of their totals. */
  public static final OutputTag<Event> SUMMANDS = new OutputTag<>("summands", ParsedType.EVENT);

  private SideOutputs() {}
}
