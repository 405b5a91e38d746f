package io.driftline.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The chart as real Helm renders it: one object of each kind. */
record Chart(Map<String, JsonNode> objects) {
  static final Path FOLDER = Path.of("helm").toAbsolutePath();
  static final YAMLMapper YAML = new YAMLMapper();

  static Chart render(UnaryOperator<TemplateCommand> values) throws IOException {
    String text =
        values.apply(new Helm(FOLDER).template().withName("web-sales").withNamespace("ml")).call();
    Map<String, JsonNode> objects = new HashMap<>();
    for (JsonNode object : YAML.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll()) {
      objects.put(object.path("kind").asText(), object);
    }
    return new Chart(objects);
  }

  /** With every optional part switched on. */
  static Chart renderFull() throws IOException {
    Path resources = Path.of("src/test/resources/deploy").toAbsolutePath();
    return render(
        helm ->
            helm.withValuesFile(resources.resolve("values.yaml"))
                .setFile("jobFile", resources.resolve("job.yaml")));
  }

  JsonNode deployment() {
    return objects.get("FlinkDeployment");
  }

  JsonNode pod() {
    return deployment().at("/spec/podTemplate/spec");
  }

  Map<String, String> flinkOptions() {
    Map<String, String> options = new HashMap<>();
    deployment()
        .at("/spec/flinkConfiguration")
        .forEachEntry((key, value) -> options.put(key, value.asText()));
    return options;
  }

  String jobFile() {
    return objects.get("ConfigMap").at("/data/job.yaml").asText();
  }
}
