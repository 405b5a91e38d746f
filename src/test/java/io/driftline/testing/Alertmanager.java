package io.driftline.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** A real Alertmanager, as a process. A test that needs one is skipped if there is none. */
public final class Alertmanager implements AutoCloseable {
  private static final String COMMAND = "prometheus-alertmanager";
  private static final String CONFIGURATION =
      """
      route: {receiver: person, group_by: ['...'], group_wait: 0s, group_interval: 1s}
      receivers: [{name: person, webhook_configs: [{url: "%s", send_resolved: true}]}]
      """;

  private final Path folder;
  private final String address = Loopback.HOST + ":" + Loopback.freePort();
  private final HttpClient client = HttpClient.newHttpClient();
  private JavaProcess process;

  /** Starts one that sends its notifications to {@code person}. */
  public Alertmanager(Path folder, HttpReceiver person) throws IOException {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(bin -> Files.isExecutable(Path.of(bin, COMMAND))),
        COMMAND + " is not installed");
    this.folder = Files.createDirectories(folder);
    Files.writeString(folder.resolve("config.yaml"), CONFIGURATION.formatted(person.url()));
    start();
  }

  public String url() {
    return "http://" + address;
  }

  /** It knows no alerts after this, since it never stores them. */
  public void start() {
    process =
        JavaProcess.start(
            folder.resolve("log"),
            new ProcessBuilder(
                COMMAND,
                "--config.file=" + folder.resolve("config.yaml"),
                "--storage.path=" + folder.resolve("data"),
                "--web.listen-address=" + address,
                "--cluster.listen-address="));
    Await.value("Alertmanager to start", this::firing, any -> true);
  }

  public void kill() {
    process.close();
  }

  public List<JsonNode> firing() throws IOException, InterruptedException {
    process.requireAlive();
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url() + "/api/v2/alerts"))
            .timeout(Duration.ofSeconds(30))
            .build();
    String alerts = client.send(request, HttpResponse.BodyHandlers.ofString()).body();
    return List.of(new ObjectMapper().readValue(alerts, JsonNode[].class));
  }

  @Override
  public void close() {
    kill();
  }
}
