package io.driftline.config;

import io.driftline.Internal;
import io.driftline.learner.Span;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A service that incidents are sent to.
 *
 * @param endpoints each gets every incident
 * @param maxAge how far behind the wall clock an incident may be and still page; null to derive it
 *     from the job's step and lateness
 * @param maxPending the most records that wait for one endpoint, and the most open incidents
 * @param timeout for one request
 * @param labels Alertmanager only: those that every alert carries
 * @param resendEvery Alertmanager only: the time after which an alert is sent again
 */
@Internal
public record Receiver(
    Api api,
    List<Endpoint> endpoints,
    @Nullable Span maxAge,
    int maxPending,
    Span timeout,
    Map<String, String> labels,
    Span resendEvery)
    implements Serializable {
  /** The labels that Alertmanager gets from an incident itself start so. */
  public static final String INCIDENT_LABEL = "incident_";

  /** What the service speaks. */
  public enum Api {
    ALERTMANAGER,
    WEBHOOK;

    /** Its key under {@code output}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One address.
   *
   * @param name its place in the job file, which is all that messages may show of it
   */
  public record Endpoint(String name, URI url, Map<String, String> headers)
      implements Serializable {
    /** Leaves out the URL and the headers, any part of which may be a secret. */
    @Override
    public String toString() {
      return name;
    }
  }
}
