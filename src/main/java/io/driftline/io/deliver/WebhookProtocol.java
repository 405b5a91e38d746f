package io.driftline.io.deliver;

import io.driftline.config.Job;
import io.driftline.io.write.RecordEncoder;
import java.util.List;

/** One request for each record, whose body is that record of the {@code incidents} stream. */
final class WebhookProtocol implements Protocol {
  private final RecordEncoder encoder;

  WebhookProtocol(Job job) {
    encoder = RecordEncoder.json(job);
  }

  @Override
  public int batchSize() {
    return 1;
  }

  /** A receiver may keep one status for each key, so its incidents must not cross. */
  @Override
  public String lane(Notice notice) {
    return notice.incident().key();
  }

  @Override
  public long resendMillis() {
    return NEVER;
  }

  @Override
  public byte[] body(List<Notice> notices, long now) {
    return encoder.encode(notices.get(0).incident());
  }
}
