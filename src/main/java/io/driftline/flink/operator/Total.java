package io.driftline.flink.operator;

import org.apache.flink.api.common.JobExecutionResult;

/** The sums from which a finished run is summarised. Stored by position: add new ones last. */
public enum Total {
  EVENTS,
  KEYS,
  LATE,
  FALLBACKS,
  ALERTS,
  SCORED,
  COVERED,
  /** The responses whose prediction had a mean. */
  ERRORS,
  ABSOLUTE_ERROR,
  REJECTED,
  /** The raw events that went into the values of steps. */
  AGGREGATED,
  /** Those of a first or last step that the input covers only in part. */
  PARTIAL,
  /** The records that {@code input.where} left out. */
  SKIPPED,
  /** The steps without events that were learnt as zero. */
  ZEROS;

  /** This sum over the whole job. */
  public double in(JobExecutionResult result) {
    return result.getAllAccumulatorResults().get(accumulator()) instanceof Double sum ? sum : 0;
  }

  String accumulator() {
    return "driftline." + name();
  }
}
