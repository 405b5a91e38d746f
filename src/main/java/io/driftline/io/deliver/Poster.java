package io.driftline.io.deliver;

import io.driftline.config.Receiver;
import io.driftline.learner.Span;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import javax.net.ssl.SSLException;

/** Posts JSON to one endpoint. */
final class Poster {
  private final Receiver.Endpoint endpoint;
  private final Span timeout;
  private final LongSupplier clock;
  private final HttpClient client;

  Poster(Receiver.Endpoint endpoint, Span timeout, LongSupplier clock) {
    this.endpoint = endpoint;
    this.timeout = timeout;
    this.clock = clock;
    client =
        HttpClient.newBuilder()
            // Some small servers lose the body of a request that offers to upgrade to HTTP/2.
            .version(HttpClient.Version.HTTP_1_1)
            // A redirect could carry the login to another host.
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(Duration.ofMillis(timeout.millis()))
            .build();
  }

  Reply post(byte[] json) throws InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(endpoint.url())
            .POST(HttpRequest.BodyPublishers.ofByteArray(json))
            .header("Content-Type", "application/json")
            .header("User-Agent", "Driftline");
    endpoint.headers().forEach(request::setHeader);
    // A request's own timeout ends with the headers, and would let a body trickle for ever.
    Future<HttpResponse<Void>> exchange =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
    try {
      HttpResponse<Void> response = exchange.get(timeout.millis(), TimeUnit.MILLISECONDS);
      String retryAfter = response.headers().firstValue("Retry-After").orElse("");
      return Reply.of(response.statusCode(), retryAfter, clock.getAsLong());
    } catch (ExecutionException | TimeoutException e) {
      return Reply.none(describe(e));
    } finally {
      exchange.cancel(true);
    }
  }

  /** By its types alone, since a message may quote the URL or the answer. */
  private String describe(Exception failure) {
    String cause = "the connection broke";
    for (Throwable link = failure; link != null; link = link.getCause()) {
      if (link instanceof TimeoutException || link instanceof HttpTimeoutException) {
        return "no answer within " + timeout;
      } else if (link instanceof SSLException) {
        return "TLS failed; check the URL's scheme, and that Java trusts the certificate";
      } else if (link instanceof UnresolvedAddressException) {
        return "the host's name is unknown";
      } else if (link instanceof ConnectException) {
        cause = "cannot connect";
      }
    }
    return cause;
  }
}
