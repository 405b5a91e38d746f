package io.driftline.report;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import org.apache.commons.text.StringSubstitutor;

/** Joins the template, the scripts, uPlot and the data into one HTML text that loads nothing. */
final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
          .build();

  private Page() {}

  static String render(Map<String, Object> data) throws IOException {
    String script =
        String.join(
                "\n",
                "/*! uPlot\n" + resource(UPLOT + "LICENSE") + "*/",
                resource(UPLOT + "dist/uPlot.iife.min.js"),
                resource("format.js"),
                resource("charts.js"),
                resource("detail.js"),
                resource("arms.js"),
                resource("incidents.js"),
                resource("list.js"))
            // A browser hashes the script after it has done the same.
            .replace("\r\n", "\n");
    Map<String, String> parts =
        Map.of(
            "style",
            resource(UPLOT + "dist/uPlot.min.css") + resource("report.css"),
            "script",
            script,
            "hash",
            sha256(script),
            // With no "<" in it, nothing in the data can end its element.
            "data",
            JSON.writeValueAsString(data).replace("<", "\\u003c"));
    return new StringSubstitutor(parts)
        .setDisableSubstitutionInValues(true)
        .replace(resource("report.html"));
  }

  private static String sha256(String text) {
    try {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      return Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException(name + " is not on the class path");
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
