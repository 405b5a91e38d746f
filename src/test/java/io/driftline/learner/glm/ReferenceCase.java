package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Clock;
import io.driftline.learner.Field;
import io.driftline.learner.Model;
import io.driftline.testing.Data;
import io.driftline.testing.Table;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A job file, and what a peer program computed for the same model. */
record ReferenceCase(String name, double tolerance) {
  private static final long START = Instant.parse("1000-01-01T00:00:00Z").toEpochMilli();
  private static final int FIRST_VACCINATED_ROW = 44;

  /** Our results, by the reference's column names and rows. */
  static final class Results {
    private final Map<String, Map<Integer, Double>> columns = new HashMap<>();

    void put(String column, int row, double value) {
      columns.computeIfAbsent(column, unused -> new HashMap<>()).put(row, value);
    }

    /** The reference numbers the entries of a list from 1, and a lone entry not at all. */
    void put(String column, int row, double[] values) {
      put(column, row, values[0]);
      for (int i = 0; i < values.length; i++) {
        put(column + (i + 1), row, values[i]);
        put(column + "_" + (i + 1), row, values[i]);
        put(column + (i + 1) + (column.equals("q") ? i + 1 : "-"), row, values[i]);
      }
    }

    double get(String column, int row) {
      return columns.get(column).get(row);
    }
  }

  static Stream<ReferenceCase> all() {
    return Stream.of(
        new ReferenceCase("statsmodels_nile", 1e-8),
        new ReferenceCase("statsmodels_nile_missing", 1e-8),
        new ReferenceCase("statsmodels_air", 1e-8),
        new ReferenceCase("pybats_normal_nile", 1e-8),
        new ReferenceCase("kdglm_poisson_air", 1e-6),
        new ReferenceCase("kdglm_poisson_air_block", 1e-6),
        new ReferenceCase("kdglm_normal_corn", 1e-6),
        new ReferenceCase("kdglm_normal_nile_minima", 1e-6),
        new ReferenceCase("kdglm_gamma_corn", 1e-6),
        new ReferenceCase("kdglm_gamma_wind", 1e-6),
        new ReferenceCase("kdglm_multinomial_pox", 1e-5),
        new ReferenceCase("kfas_poisson_vans", 0.03));
  }

  Path jobFile() {
    return Path.of("src/test/resources/reference", name + ".yaml");
  }

  Job job() {
    return JobFile.read(jobFile());
  }

  Table expected() {
    return Table.read(Data.reference(name + ".csv"));
  }

  long time(Clock clock, int row) {
    return clock.stepsAfter(START, row);
  }

  /** Each row's values, in the order of the model's fields. */
  double[][] rows(Model model) {
    Table table = expected();
    List<double[]> columns = new ArrayList<>();
    for (Field field : model.fields()) {
      columns.add(
          switch (field.name()) {
            case "law" -> Table.read(Data.set("seatbelts.csv")).numbers("law");
            case "vaccine" ->
                IntStream.range(0, table.size())
                    .mapToDouble(row -> row >= FIRST_VACCINATED_ROW ? 1 : 0)
                    .toArray();
            default -> table.numbers(field.name());
          });
    }
    return IntStream.range(0, table.size())
        .mapToObj(row -> columns.stream().mapToDouble(column -> column[row]).toArray())
        .toArray(double[][]::new);
  }

  /** The peer keeps each category's coefficients together; we keep each component's. */
  double[] inPeerOrder(List<String> names, double[] values) {
    if (!name.contains("multinomial")) {
      return values;
    }
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparing(i -> names.get(i).substring(0, names.get(i).indexOf('.'))))
        .mapToDouble(i -> values[i])
        .toArray();
  }

  /** Compares the results; forecasts are in the rows after the last. */
  void check(Results results) {
    Table table = expected();
    if (name.startsWith("kfas")) {
      assertThat(results.get("sm2", 0)).isCloseTo(table.numbers("sm2")[0], within(tolerance));
      assertThat(Math.sqrt(results.get("sc2", 0)))
          .isCloseTo(Math.sqrt(table.numbers("sc2")[0]), within(0.01));
      return;
    }
    compare(table, results, 0, "s?[mc]\\d+|f\\d?|q|q(\\d)\\1|log_density|(pred_mean|lo95|hi95).*");
    if (name.startsWith("statsmodels")) {
      Table forecasts = Table.read(Data.reference(name + "_forecast.csv"));
      compare(forecasts, results, table.size(), "pred_mean|lo95|hi95");
    }
  }

  private void compare(Table table, Results results, int firstRow, String pattern) {
    for (String column : table.header().stream().filter(c -> c.matches(pattern)).toList()) {
      double[] expected = table.numbers(column);
      Map<Integer, Double> actual = results.columns.get(column);
      assertThat(actual).as(column).isNotNull();
      // A row without a response has no estimate of its own.
      double[] y = table.header().contains("y") ? table.numbers("y") : expected;
      for (int row = 0; row < expected.length; row++) {
        Double value = actual.get(firstRow + row);
        if (Double.isNaN(expected[row]) || (value == null && Double.isNaN(y[row]))) {
          continue;
        }
        assertThat(value).as("%s in row %d", column, row + 1).isNotNull();
        double error = Math.abs(value - expected[row]) / Math.max(1, Math.abs(expected[row]));
        assertThat(error)
            .as("%s in row %d: %s against %s", column, row + 1, value, expected[row])
            .isLessThan(tolerance);
      }
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
