package io.driftline.config;

import io.driftline.config.yaml.Setting;
import io.driftline.learner.Field;
import io.driftline.learner.Span;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code input} section. */
final class InputReader {
  private InputReader() {}

  static Input read(Setting input, Path folder, @Nullable String override) {
    input.allow(
        "file",
        "kafka",
        "key",
        "time",
        "lateness",
        "late",
        "max-held",
        "max-future",
        "idle-after",
        "format",
        "encoding",
        "delimiter",
        "decimal",
        "time-format",
        "missing",
        "type-field",
        "wide",
        "aggregate",
        "counter");
    if (input.get("file").present() && input.get("kafka").present()) {
      throw input.get("kafka").error("give either input.file or input.kafka, not both");
    }
    String file = Locations.choose(override, input.get("file").optionalText(), folder);
    Input.KafkaInput kafka = input.get("kafka").present() ? kafka(input.get("kafka")) : null;
    Input read =
        new Input(
            file,
            shown(file, override == null ? input.get("file").written() : null),
            file == null ? kafka : null,
            input.get("key").texts(),
            input.get("time").optionalText(),
            ordering(input),
            InputFormatReader.read(input),
            null);
    checkFields(read, input);
    return read;
  }

  static void checkAgainstModel(Job job, Setting input) {
    List<String> responses =
        job.model().fields().stream().filter(Field::response).map(Field::name).toList();
    if (job.input().format().wide() && (job.bandit() != null || responses.size() != 1)) {
      throw input.get("wide").error("a wide table needs a model with one response, and no bandit");
    }
    if (job.input().time() != null && responses.contains(job.input().time())) {
      throw input.get("time").error("this field is the response too");
    }
  }

  private static String shown(@Nullable String file, @Nullable String written) {
    String path = written != null && written.contains("${") ? written : String.valueOf(file);
    return path.equals("-") ? "standard input" : path.replaceFirst("://[^/]*:[^/]*@", "://");
  }

  private static void checkFields(Input read, Setting input) {
    if (Set.copyOf(read.key()).size() < read.key().size()) {
      throw input.get("key").error("a field is listed twice");
    }
    if (read.format().wide() && (read.kafka() != null || !read.key().isEmpty())) {
      throw input
          .get("wide")
          .error(
              "a wide table is a file whose column names are the keys; leave out input.key and input.kafka");
    }
  }

  private static Input.KafkaInput kafka(Setting kafka) {
    kafka.allow("bootstrap-servers", "properties", "topic", "start", "bounded");
    Setting start = kafka.get("start");
    return new Input.KafkaInput(
        Locations.kafka(kafka),
        kafka.get("topic").text(),
        start.present() && start.oneOf(List.of("earliest", "latest")).equals("latest"),
        kafka.get("bounded").flag(false));
  }

  private static Input.Ordering ordering(Setting input) {
    Setting late = input.get("late");
    return new Input.Ordering(
        input.get("lateness").present() ? input.get("lateness").span() : null,
        late.present() && late.oneOf(List.of("learn", "reject")).equals("reject"),
        input.get("max-held").integer(1, 10_000_000, 100_000),
        spanOr(input.get("max-future"), "1d"),
        spanOr(input.get("idle-after"), "1min"));
  }

  private static Span spanOr(Setting setting, String fallback) {
    Span span = setting.optionalSpan();
    return span != null ? span : Span.parse(fallback);
  }
}
