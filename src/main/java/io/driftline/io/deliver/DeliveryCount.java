package io.driftline.io.deliver;

/** What is counted of a receiver, over all its URLs. */
public enum DeliveryCount {
  /** Records that it took, not counting those sent again to keep an alert firing. */
  SENT("deliverySent"),
  /** Records that wait for it now. */
  PENDING("deliveryPending"),
  /** Requests that failed, and are tried again. */
  FAILED("deliveryFailed"),
  /** Records that found no room, or that it refused for good. */
  DROPPED("deliveryDropped"),
  /** Incidents that were held back because they opened in the past. */
  TOO_OLD("deliveryTooOld");

  private final String metric;

  DeliveryCount(String metric) {
    this.metric = metric;
  }

  public String metric() {
    return metric;
  }
}
