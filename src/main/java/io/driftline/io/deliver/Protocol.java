package io.driftline.io.deliver;

import java.util.List;

/** What one kind of receiver expects. An instance serves one endpoint. */
interface Protocol {
  long NEVER = Long.MAX_VALUE;

  /** The most new records in one request. */
  int batchSize();

  /** Records of one lane arrive in order. A lane that is stuck holds up no other. */
  String lane(Notice notice);

  /** The time after which the receiver must hear of an incident again, or {@link #NEVER}. */
  long resendMillis();

  /** A request's JSON. */
  byte[] body(List<Notice> notices, long now);
}
