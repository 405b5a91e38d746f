package io.driftline.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An HTTP server that keeps the JSON posted to it, and answers as it is told. */
public final class HttpReceiver implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A request, and the status that it got. */
  public record Request(String target, Headers headers, JsonNode body, int status) {}

  /** Chooses a status. It may set headers, or take its time. */
  public interface Answer {
    int to(JsonNode body, Headers response) throws InterruptedException;
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Request> requests = new CopyOnWriteArrayList<>();
  private volatile Answer answer = (body, response) -> 200;

  public HttpReceiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(Loopback.HOST, 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  public String url() {
    return "http://" + Loopback.HOST + ":" + server.getAddress().getPort();
  }

  public void answer(Answer next) {
    answer = next;
  }

  public List<Request> requests() {
    return List.copyOf(requests);
  }

  /** The bodies that got a 2xx. */
  public List<JsonNode> taken() {
    return requests.stream().filter(r -> r.status() / 100 == 2).map(Request::body).toList();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      JsonNode body = JSON.readTree(exchange.getRequestBody());
      int status = answer.to(body, exchange.getResponseHeaders());
      String target = exchange.getRequestURI().toString();
      requests.add(new Request(target, exchange.getRequestHeaders(), body, status));
      exchange.sendResponseHeaders(status, -1);
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
