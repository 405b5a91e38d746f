package io.driftline.io.file;

import static io.driftline.io.Inputs.job;
import static io.driftline.io.Inputs.shown;
import static io.driftline.io.Inputs.storage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.io.Inputs;
import io.driftline.io.UnusableInputException;
import io.driftline.learner.Event;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way of saving the same three rows gives the same three events. */
class FileFormsTest {
  private static final Job JOB = job("key: k, time: t");
  private static final String CLEAN =
      "t,k,y\n2024-01-30,Zürich,1234.5\n2024-01-31,007,\n2024-02-01,7,-2\n";
  private static final String LINES =
      """
      {"t":"2024-01-30","k":"Zürich","y":1234.5}
      {"t":"2024-01-31","k":"007","y":null}
      {"t":"2024-02-01","k":"7","y":-2}
      """;
  private static final List<String> EVENTS =
      List.of(
          "{\"key\":\"Zürich\",\"time\":\"2024-01-30T00:00:00Z\",\"values\":{\"y\":1234.5}}",
          "{\"key\":\"007\",\"time\":\"2024-01-31T00:00:00Z\",\"values\":{\"y\":null}}",
          "{\"key\":\"7\",\"time\":\"2024-02-01T00:00:00Z\",\"values\":{\"y\":-2.0}}");

  static Stream<Arguments> forms() {
    String semicolons = CLEAN.replace(',', ';');
    String array = "[" + LINES.strip().replace("\n", ",") + "]";
    return Stream.of(
        arguments("clean", CLEAN),
        arguments("semicolons", semicolons),
        arguments("tabs", CLEAN.replace(',', '\t')),
        arguments("pipes", CLEAN.replace(',', '|')),
        arguments("aligned with spaces", CLEAN.replace("007,", "007,NA").replace(",", "   ")),
        arguments("decimal comma", semicolons.replace('.', ',')),
        arguments("quoted decimal comma", CLEAN.replace("1234.5", "\"1234,5\"")),
        arguments("thousands comma", CLEAN.replace("1234.5", "\"1,234.5\"")),
        arguments("thousands point", semicolons.replace("1234.5", "1.234,5")),
        arguments("thousands space", semicolons.replace("1234.5", "1\u202F234,5")),
        arguments("thousands apostrophe", CLEAN.replace("1234.5", "1'234.5")),
        arguments(
            "currency and minus sign",
            CLEAN.replace("1234.5", "$1234.5").replace(",-2", ",\u22122")),
        arguments("exponent", CLEAN.replace("1234.5", "1.2345E+03")),
        arguments("full-width digits", CLEAN.replace("1234.5", "１２３４．５").replace(",-2", ",－２")),
        arguments("fields padded with NUL", CLEAN.replace("\n", "\0\0\n")),
        arguments("file padded with NUL", CLEAN + "\0".repeat(512)),
        arguments("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        arguments("spaces around quotes", CLEAN.replaceAll("[^,\n]+", " \"$0\" ")),
        arguments("line break in a field", CLEAN.replace("\n", ",\"a,\n\"\"b\"\"\"\n")),
        arguments("CRLF", CLEAN.replace("\n", "\r\n")),
        arguments("CR", CLEAN.replace('\n', '\r')),
        arguments("no last line end", CLEAN.strip()),
        arguments("empty rows", CLEAN.replace("\n", "\n\n,,\n  \n")),
        arguments("title", "Sales, by \"day\n\nExported 2024;y\n" + CLEAN),
        arguments("separator hint", "sep=;\n" + semicolons),
        arguments("header case and spaces", CLEAN.replace("t,k,y", " T ,K\u00A0, Y")),
        arguments("commented header", "# " + CLEAN),
        arguments("trailing delimiters", CLEAN.replace("\n", ",\n")),
        arguments("JSON lines", LINES),
        arguments("JSON lines with CRLF and gaps", LINES.replace("\n", "\r\n\r\n")),
        arguments("JSON array", array),
        arguments("indented JSON array", array.replaceAll("[\\[{,]", "$0\n  ")),
        arguments("indented JSON objects", LINES.replaceAll("[{,]", "$0\n  ")),
        arguments("number in quotes", LINES.replace("1234.5", "\"1234.5\"")),
        arguments("key without quotes", LINES.replace("\"7\"", "7")),
        arguments("fields reordered", LINES.replaceAll("\\{(\"t\":[^,]*),(.*)}", "{$2,$1}")),
        arguments("unknown fields", LINES.replace("{", "{\"x\":{\"y\":[9,{\"k\":\"}\"}]},")),
        arguments("NaN in JSON", LINES.replace("null", "NaN")),
        arguments("decomposed accent", LINES.replace("ü", "u\u0308")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void readsAsTheCleanFile(String name, String text) {
    assertThat(shown(JOB, text)).isEqualTo(EVENTS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsUnicodeWithOrWithoutAMark(String name) {
    for (String text : List.of(CLEAN, "\uFEFF" + CLEAN, LINES, "\uFEFF" + LINES)) {
      assertThat(shown(JOB, storage(text.getBytes(Charset.forName(name))))).isEqualTo(EVENTS);
    }
  }

  @Test
  void readsTheWesternCodePageAndSaysSo() {
    Storage file = storage(CLEAN.getBytes(EncodingGuess.WINDOWS_1252));
    assertThat(shown(JOB, file)).isEqualTo(EVENTS);
    assertThat(FileEvents.probe(JOB, file)).singleElement().asString().contains("windows-1252");
  }

  @ParameterizedTest
  @ValueSource(strings = {"windows-1251 Москва", "windows-1250 Łódź", "Shift_JIS 東京"})
  void asksForAnyOtherCodePage(String example) {
    String[] parts = example.split(" ");
    String text = CLEAN.replace("Zürich", parts[1]);
    Storage file = storage(text.getBytes(Charset.forName(parts[0])));
    assertThatThrownBy(() -> shown(JOB, file)).hasMessageContaining("input.encoding");
    assertThat(shown(job("key: k, time: t, encoding: " + parts[0]), file))
        .isEqualTo(shown(JOB, text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NA", "N/A", "n/a", "NaN", "null", "NULL", "None", "-", "#N/A", "?", " ", "\\N", "-999.0"
      })
  void knowsTheSpellingsOfAMissingValue(String spelling) {
    assertThat(
            shown(job("key: k, time: t, missing: -999"), CLEAN.replace("007,", "007," + spelling)))
        .isEqualTo(EVENTS);
  }

  @Test
  void readsYesAndNo() {
    Job binary =
        job(
            "",
            "step: event",
            "response: {field: y, family: bernoulli}, components: {type: trend, noise: 0}");
    List<String> clean = shown(binary, "y\n1\n0\n1\n0\n");
    assertThat(shown(binary, "y\ntrue\nFALSE\nYes\nno\n")).isEqualTo(clean);
    assertThat(shown(binary, "{\"y\":true}\n{\"y\":false}\n".repeat(2))).isEqualTo(clean);
    Job numeric = job("", "step: event", "response: {field: y}");
    assertThat(shown(numeric, "y\nyes\nno\nyes\nno\n")).isEqualTo(clean);
    assertThat(shown(numeric, "y\n5\n6\nyes\n")).endsWith("BAD_VALUE data:4");
  }

  @Test
  void findsNestedFieldsByPath() {
    Job nested = job("key: a.k, time: 'times[1]'", "step: 1d", "response: {field: a.b.y}");
    Event event =
        (Event)
            Inputs.read(
                    nested,
                    "{\"y\":1,\"a\":{\"b\":{\"y\":2},\"k\":\"x\"},\"times\":[0,\"1970-01-02\"]}")
                .get(0);
    assertThat(List.of(event.key(), event.time(), event.values()[0]))
        .isEqualTo(List.of("x", 86_400_000L, 2.0));
  }

  @Test
  void unpacksGzipOfSeveralMembers() {
    byte[] first = Inputs.gzip(CLEAN.substring(0, 20).getBytes(UTF_8));
    byte[] second = Inputs.gzip(CLEAN.substring(20).getBytes(UTF_8));
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    assertThat(shown(JOB, storage(both))).isEqualTo(EVENTS);
  }

  @Test
  void readsAFolderOfMixedFilesButNotItsOwnOutput(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("a.csv"), "y;k;t\n1234,5;Zürich;30/01/2024\n");
    Files.writeString(folder.resolve("b.jsonl"), LINES.lines().toList().get(1));
    Files.write(
        Files.createDirectory(folder.resolve("c")).resolve("part.csv.gz"),
        Inputs.gzip("t,k,y\n01/02/2024,7,-2".getBytes(UTF_8)));
    Files.createDirectory(folder.resolve("out"));
    for (String other :
        List.of("_SUCCESS", ".a.csv.crc", "README.txt", "job.yaml", "out/x.jsonl")) {
      Files.writeString(folder.resolve(other), "no data");
    }
    Files.writeString(
        folder.resolve("job.yaml"),
        "{input: {file: ., key: k, time: t}, clock: {step: 1d}, model: {response: {field: y}}, output: {directory: out}}");
    assertThat(shown(JobFile.read(folder.resolve("job.yaml")), Storage.LOCAL)).isEqualTo(EVENTS);
  }

  @Test
  void readsAWideTableAsManyKeys() {
    String wide = "t,Zürich,007,7\n2024-01-30,1234.5,,\n2024-01-31,,NA,\n2024-02-01,,,-2\n";
    assertThat(shown(job("time: t, wide: true"), wide)).isEqualTo(EVENTS);
    assertThat(shown(job("time: t, wide: ['7']"), wide)).containsExactly(EVENTS.get(2));
  }

  @Test
  void refusesAFileThatCannotServe() {
    assertRefused("", "empty");
    assertRefused("t,k,y\n", "empty");
    assertRefused("t,k,yy\n2024-01-30,a,1\n", "no column 'y'; did you mean 'yy'?");
    assertRefused("t,k,y,y\n2024-01-30,a,1,2\n", "two columns are named 'y'");
    assertRefused("2024-01-30,a,1\n2024-01-31,a,2\n", "needs a header");
    assertRefused("t,k,y\nsoon,a,1\n", "no usable row");
    assertRefused("PK\3\4....", "Excel");
    assertThatThrownBy(() -> FileEvents.probe(JOB, Storage.LOCAL))
        .hasMessageContaining("no such file");
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> shown(JOB, text))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining(message);
  }
}
