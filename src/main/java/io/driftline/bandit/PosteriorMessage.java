package io.driftline.bandit;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.driftline.Internal;
import io.driftline.filter.Packed;
import io.driftline.learner.KeyState;
import io.driftline.learner.KeyTimes;
import io.driftline.learner.Layout;
import io.driftline.learner.Model;
import io.driftline.learner.bank.SelfTuningModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;

/**
 * One key's whole posterior as JSON, with the part of the job file that gives it meaning. Numbers
 * are read back exactly. A message that cannot be used is an {@link IllegalArgumentException}.
 */
@Internal
public final class PosteriorMessage {
  private static final int VERSION = 1;
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private final JsonNode root;

  private PosteriorMessage(JsonNode root) {
    this.root = root;
  }

  public static byte[] write(String name, KeyState key, Model model, BanditSettings settings) {
    int coefficients = key.layout.coefficients().size();
    int size = SelfTuningModel.withoutRivals(key.layout).size();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(20 * size);
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      out.writeStartObject();
      out.writeNumberField("version", VERSION);
      out.writeStringField("key", name);
      out.writeStringField(
          "time",
          key.times.clock() == KeyState.NONE
              ? null
              : Instant.ofEpochMilli(key.times.clock()).toString());
      out.writeBooleanField("started", key.times.started());
      out.writeNumberField("idle_steps", key.times.idleSteps());
      out.writeFieldName("job");
      out.writeRawValue(settings.definition());
      out.writePOJOField("names", model.names());
      writeNumbers(out, "mean", key.posterior, 0, coefficients);
      writeNumbers(out, "covariance", key.posterior, coefficients, Packed.length(coefficients));
      writeNumbers(out, "memory", key.posterior, Packed.length(coefficients), size);
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static PosteriorMessage parse(byte[] bytes) {
    JsonNode root;
    try {
      root = JSON.readTree(bytes);
    } catch (IOException e) {
      throw new IllegalArgumentException("the posterior is not JSON: " + e.getMessage(), e);
    }
    if (!root.path("version").isInt() || !root.path("job").isObject() || !root.has("key")) {
      throw new IllegalArgumentException("this is not a message of the posteriors stream");
    }
    if (root.path("version").asInt() != VERSION) {
      throw new IllegalArgumentException(
          "the posterior has format %s, but this release of Driftline reads %d"
              .formatted(root.path("version"), VERSION));
    }
    return new PosteriorMessage(root);
  }

  public String key() {
    return root.path("key").asText();
  }

  /** See {@link BanditSettings#definition()}. */
  public JsonNode definition() {
    return root.path("job");
  }

  /** The key's state, for the model that {@link #definition} describes. */
  public KeyState state(Model model) {
    Layout layout = model.layout();
    List<String> names = root.path("names").valueStream().map(JsonNode::asText).toList();
    if (!names.equals(model.names())) {
      throw new IllegalArgumentException("the posterior's names are not those of its model");
    }
    int coefficients = layout.coefficients().size();
    double[] posterior = new double[layout.size()];
    readNumbers("mean", posterior, 0, coefficients);
    readNumbers("covariance", posterior, coefficients, Packed.length(coefficients));
    readNumbers(
        "memory",
        posterior,
        Packed.length(coefficients),
        SelfTuningModel.withoutRivals(layout).size());
    long clock = time();
    KeyTimes times =
        new KeyTimes(
            root.path("started").asBoolean(),
            clock,
            root.path("idle_steps").asLong(),
            clock,
            clock,
            0);
    return new KeyState(layout, posterior, times);
  }

  private long time() {
    try {
      return root.hasNonNull("time")
          ? Instant.parse(root.path("time").asText()).toEpochMilli()
          : KeyState.NONE;
    } catch (DateTimeParseException | ArithmeticException e) {
      throw new IllegalArgumentException("the posterior's time is not ISO 8601", e);
    }
  }

  private static void writeNumbers(JsonGenerator out, String field, double[] all, int from, int to)
      throws IOException {
    out.writeArrayFieldStart(field);
    for (int i = from; i < to; i++) {
      if (Double.isNaN(all[i])) {
        out.writeNull();
      } else {
        out.writeNumber(all[i]);
      }
    }
    out.writeEndArray();
  }

  private void readNumbers(String field, double[] all, int from, int to) {
    JsonNode numbers = root.path(field);
    if (numbers.size() != to - from) {
      throw new IllegalArgumentException(
          "the posterior's %s has %d numbers, but its model needs %d"
              .formatted(field, numbers.size(), to - from));
    }
    for (int i = from; i < to; i++) {
      all[i] = numbers.path(i - from).asDouble(Double.NaN);
    }
  }
}
