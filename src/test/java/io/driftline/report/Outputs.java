package io.driftline.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Locale;

/** Records as a job writes them, and the data of the page made from them. */
final class Outputs {
  private Outputs() {}

  static String record(String key, int day, String fields) {
    return "{\"key\":%s,\"time\":\"%s\",%s}"
        .formatted(
            TextNode.valueOf(key), Instant.ofEpochSecond(86_400L * day), fields.replace('\'', '"'));
  }

  /** An observation whose interval is 8 to 12. */
  static String interval(String key, int day, double y) {
    return record(key, day, "'kind':'event','y':" + y + ",'mean':10,'lower':8,'upper':12");
  }

  static String outlier(String key, int day, double y) {
    String fields = "'kind':'outlier','direction':'up','score':%f,'expected':10,'observed':%f";
    return record(key, day, String.format(Locale.ROOT, fields, y - 10, y));
  }

  static JsonNode data(Report report) throws IOException {
    String page = Files.readString(report.page());
    int start = page.indexOf('>', page.indexOf("id=\"data\"")) + 1;
    return new ObjectMapper().readTree(page.substring(start, page.indexOf("</script>", start)));
  }
}
