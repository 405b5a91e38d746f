package io.driftline.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;

/** Compares JSON records with those of an earlier release, which may have had fewer fields. */
public final class Records {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Records() {}

  /** The lines as records, by key and otherwise in their order. */
  public static List<JsonNode> byKey(List<String> lines) {
    return lines.stream()
        .map(Records::parse)
        .sorted(Comparator.comparing(record -> record.path("key").toString()))
        .toList();
  }

  /** Each record has all that its counterpart has, with numbers within a relative tolerance. */
  public static void assertCover(List<JsonNode> actual, List<JsonNode> earlier, double tolerance) {
    assertThat(actual).hasSameSizeAs(earlier);
    for (int i = 0; i < actual.size(); i++) {
      assertCovers("record " + i, actual.get(i), earlier.get(i), tolerance);
    }
  }

  private static void assertCovers(String at, JsonNode actual, JsonNode earlier, double tolerance) {
    if (earlier.isObject()) {
      earlier.forEachEntry(
          (field, value) -> assertCovers(at + "." + field, actual.path(field), value, tolerance));
    } else if (earlier.isArray()) {
      assertThat(actual.isArray() ? actual.size() : -1).as(at).isEqualTo(earlier.size());
      for (int i = 0; i < earlier.size(); i++) {
        assertCovers(at + "[" + i + "]", actual.path(i), earlier.get(i), tolerance);
      }
    } else if (earlier.isNumber() && actual.isNumber()) {
      double wanted = earlier.asDouble();
      assertThat(actual.asDouble())
          .as(at)
          .isCloseTo(wanted, within(tolerance * (1 + Math.abs(wanted))));
    } else {
      assertThat(actual).as(at).isEqualTo(earlier);
    }
  }

  private static JsonNode parse(String line) {
    try {
      return JSON.readTree(line);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
