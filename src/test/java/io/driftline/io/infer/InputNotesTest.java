package io.driftline.io.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.io.Inputs;
import io.driftline.io.file.Storage;
import io.driftline.testing.Cli;
import io.driftline.testing.Noise;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputNotesTest {
  private static final LocalDate MONDAY = LocalDate.of(2023, 1, 2);
  private static final String HEADER = "shop,t,y\n";

  @TempDir private Path folder;

  private static List<String> rows(double[] values, int daysApart, IntPredicate kept) {
    return IntStream.range(0, values.length)
        .filter(kept)
        .mapToObj(i -> "a," + MONDAY.plusDays((long) i * daysApart) + "," + values[i])
        .toList();
  }

  /** The notes on a table, which must be the same if its rows are shuffled. */
  private static List<String> notes(List<String> rows, String step, String input, String monitor) {
    Job job =
        JobFile.parse(
            "{input: {file: data, time: t, %s}, clock: {step: %s}, model: {response: {field: y}}, monitor: {%s}}"
                .formatted(input, step, monitor));
    List<String> shuffled = new ArrayList<>(rows);
    Collections.shuffle(shuffled, new Random(1));
    List<String> notes = notes(job, rows);
    assertThat(notes(job, shuffled)).isEqualTo(notes);
    return notes;
  }

  private static List<String> notes(Job job, List<String> rows) {
    Storage storage = Inputs.storage(HEADER + String.join("\n", rows));
    InputNotes notes = new InputNotes(job, storage);
    Inputs.read(job, storage).forEach(notes::add);
    return notes.lines();
  }

  private static List<String> daily(List<String> rows) {
    return notes(rows, "1d", "", "");
  }

  private String check(List<String> rows) throws IOException {
    Path file = Files.writeString(folder.resolve("data.csv"), HEADER + String.join("\n", rows));
    return Cli.run("check", "--input", file, "--time", "t", "--key", "shop", "--response", "y")
        .err();
  }

  private static double[] total(double start, double[] increases) {
    double[] total = increases.clone();
    total[0] += start;
    Arrays.parallelPrefix(total, Double::sum);
    return total;
  }

  @Test
  void receiptsWantAggregating() throws IOException {
    Random random = new Random(1);
    double[] customers = Noise.poisson(30).draw(120, 1);
    List<String> rows = new ArrayList<>();
    for (int day = 0; day < customers.length; day++) {
      for (int i = 0; i < customers[day]; i++) {
        rows.add("a," + MONDAY.plusDays(day) + "," + random.nextInt(500, 3500) / 100.0);
      }
    }
    assertThat(check(rows)).hasLineCount(1).contains("--aggregate");
    assertThat(daily(rows)).singleElement().asString().doesNotContain("shop");
    assertThat(notes(rows, "1d", "aggregate: sum", "")).isEmpty();
  }

  @Test
  void aForgottenKeyIsNamed() {
    List<String> rows = new ArrayList<>(rows(Noise.gaussian(9, 1).draw(50, 1), 1, i -> true));
    rows(Noise.gaussian(9, 1).draw(50, 2), 1, i -> true).forEach(row -> rows.add("b" + row));
    assertThat(daily(rows)).singleElement().asString().contains("'shop'", "--key");
    assertThat(notes(rows, "1d", "key: shop", "")).isEmpty();
    assertThat(daily(rows.subList(0, 52))).as("stray duplicates").isEmpty();
  }

  @Test
  void onlyDaysWithASaleWantZeros() throws IOException {
    double[] sold = Noise.poisson(0.3).draw(365, 1);
    List<String> rows = rows(sold, 1, day -> sold[day] > 0);
    assertThat(check(rows)).hasLineCount(1).contains("monitor.gaps");
    assertThat(notes(rows, "1d", "", "gaps: zero")).isEmpty();
    assertThat(notes(rows, "1d", "", "gaps: missing")).isEmpty();
    assertThat(daily(rows(sold, 1, day -> sold[day] > 0 || day % 2 == 0))).isEmpty();
    assertThat(daily(rows(sold, 1, day -> sold[day] > 0 && day % 7 < 5))).hasSize(1);
  }

  @Test
  void weekendsHolidaysAndOutagesAreNoAbsentZeros() {
    double[] small = Arrays.stream(Noise.poisson(2).draw(730, 1)).map(y -> y + 1).toArray();
    assertThat(daily(rows(small, 1, day -> day % 7 < 5 && day % 37 != 0))).isEmpty();
    assertThat(daily(rows(small, 1, day -> day % 7 < 5 || day % 100 == 0))).isEmpty();
    assertThat(daily(rows(small, 1, day -> day % 50 != 0 && day / 200 != 1))).isEmpty();
    Random random = new Random(1);
    assertThat(daily(rows(Noise.poisson(80).draw(365, 1), 1, day -> random.nextBoolean())))
        .isEmpty();
  }

  @Test
  void aRunningTotalWantsACounter() {
    double[] increases = Noise.poisson(40).draw(300, 1);
    List<String> rows = rows(total(0, increases), 1, day -> true);
    assertThat(daily(rows)).singleElement().asString().contains("input.counter");
    assertThat(notes(rows, "1d", "counter: true", "")).isEmpty();
    assertThat(notes(rows, "1d", "counter: false", "")).isEmpty();
    double[] restarted = Arrays.stream(total(1e6, increases)).map(y -> y % 5000).toArray();
    assertThat(notes(rows(restarted, 7, week -> true), "1w", "", "")).hasSize(1);
  }

  @Test
  void moreKeysThanAreSampledAreJudgedAlikeInAnyOrder() {
    List<String> rows = new ArrayList<>();
    for (int shop = 0; shop < 200; shop++) {
      String name = Integer.toString(shop);
      double[] sold = Noise.poisson(0.5).draw(60, shop);
      rows(sold, 1, day -> sold[day] > 0).forEach(row -> rows.add(name + row));
    }
    assertThat(notes(rows, "1d", "key: shop", "")).singleElement().asString().contains("gaps");
  }

  @Test
  void aStrayDateAmongRawEventsIsNamed() {
    List<String> rows = new ArrayList<>(rows(Noise.poisson(40).draw(300, 1), 1, day -> true));
    assertThat(notes(rows, "1d", "aggregate: sum", "")).isEmpty();

    rows.add(rows.get(0).replaceFirst("20\\d\\d-", "1970-"));

    assertThat(
            notes(
                JobFile.parse(
                    "{input: {file: data, time: t, aggregate: sum}, clock: {step: 1d}, model: {response: {field: y}}}"),
                rows))
        .singleElement()
        .asString()
        .contains(":302 ", "monitor.gaps");
  }

  @Test
  void growthIsNoCounter() {
    double[] population = total(5e6, Noise.poisson(100).draw(500, 1));
    assertThat(daily(rows(population, 1, day -> true))).isEmpty();
    double[] compound = IntStream.range(0, 200).mapToDouble(i -> Math.pow(1.05, i)).toArray();
    assertThat(notes(rows(compound, 7, week -> true), "1w", "", "")).isEmpty();
    assertThat(daily(rows(total(0, Noise.gaussian(1, 1).draw(500, 1)), 1, day -> true))).isEmpty();
  }
}
