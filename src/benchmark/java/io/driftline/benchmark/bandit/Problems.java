package io.driftline.benchmark.bandit;

import io.driftline.benchmark.bandit.Problem.Round;
import io.driftline.testing.Data;
import io.driftline.testing.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;

/** The problems on which policies are compared. */
final class Problems {
  static final List<String> NAMES = List.of("mushroom", "shuttle", "drifting", "elec2", "unscaled");

  private static final int DRIFT_ARMS = 5;
  private static final int DRIFT_FIELDS = 5;
  private static final int DRIFT_ROUNDS = 20_000;
  private static final int ROUNDS_BETWEEN_JUMPS = 2_500;

  private Problems() {}

  /** The problem of that name, if its data are at hand. */
  static Optional<Problem> named(String name) {
    if (name.equals("drifting")) {
      return Optional.of(new Problem(name, DRIFT_ARMS, new int[DRIFT_FIELDS], Problems::drift));
    }
    if (name.equals("unscaled")) {
      return Optional.of(Shoppers.problem(name));
    }
    if (name.equals("elec2")) {
      return Data.findSet("elec2.csv")
          .map(Table::read)
          .map(table -> classification(name, table, false, table::numbers));
    }
    return Data.findSet(name + ".csv")
        .map(path -> shuffled(name, Table.read(path), name.equals("mushroom")));
  }

  /** Each run shuffles all the rows, and numbers are standardised. */
  private static Problem shuffled(String name, Table table, boolean categories) {
    Problem whole =
        classification(
            name,
            table,
            categories,
            f -> categories ? codes(table.texts(f)) : standardised(table.numbers(f)));
    return new Problem(
        name,
        whole.arms(),
        whole.levels(),
        seed -> {
          List<Round> rounds = new ArrayList<>(whole.dealer().rounds(seed));
          Collections.shuffle(rounds, new Random(seed));
          return rounds;
        });
  }

  /** An arm for each class, which pays if it is the row's. The rows come in their order. */
  private static Problem classification(
      String name, Table table, boolean categories, Function<String, double[]> column) {
    List<double[]> columns =
        table.header().stream().filter(field -> !field.equals("class")).map(column).toList();
    int[] levels = columns.stream().mapToInt(each -> categories ? count(each) : 0).toArray();
    double[] classes = codes(table.texts("class"));
    int arms = count(classes);
    List<Round> rounds = new ArrayList<>();
    for (int i = 0; i < classes.length; i++) {
      int row = i;
      double[] chance = new double[arms];
      chance[(int) classes[row]] = 1;
      rounds.add(new Round(columns.stream().mapToDouble(c -> c[row]).toArray(), chance, 0.5));
    }
    return new Problem(name, arms, levels, _ -> rounds);
  }

  /**
   * Logistic rewards whose coefficients swing as sines, with periods of 10,000 to 40,000 rounds;
   * now and then one arm's are drawn afresh. No policy's model of drift is the true one.
   */
  private static List<Round> drift(long seed) {
    Random random = new Random(seed);
    double[][] period = new double[DRIFT_ARMS][];
    double[][] phase = new double[DRIFT_ARMS][];
    Arrays.setAll(period, arm -> random.doubles(DRIFT_FIELDS + 1, 10_000, 40_000).toArray());
    Arrays.setAll(phase, arm -> random.doubles(DRIFT_FIELDS + 1).toArray());
    List<Round> rounds = new ArrayList<>();
    for (int t = 1; t <= DRIFT_ROUNDS; t++) {
      if (t % ROUNDS_BETWEEN_JUMPS == 0) {
        phase[random.nextInt(DRIFT_ARMS)] = random.doubles(DRIFT_FIELDS + 1).toArray();
      }
      double[] context = new double[DRIFT_FIELDS];
      Arrays.setAll(context, field -> random.nextGaussian());
      double[] chance = new double[DRIFT_ARMS];
      for (int arm = 0; arm < DRIFT_ARMS; arm++) {
        double signal = -1;
        for (int i = 0; i <= DRIFT_FIELDS; i++) {
          double coefficient = Math.sin(2 * Math.PI * (t / period[arm][i] + phase[arm][i]));
          signal += coefficient * (i < DRIFT_FIELDS ? context[i] : 1);
        }
        chance[arm] = Logistic.chance(signal);
      }
      rounds.add(new Round(context, chance, random.nextDouble()));
    }
    return rounds;
  }

  private static double[] codes(List<String> texts) {
    List<String> levels = texts.stream().distinct().sorted().toList();
    return texts.stream().mapToDouble(levels::indexOf).toArray();
  }

  private static int count(double[] codes) {
    return (int) Arrays.stream(codes).max().orElseThrow() + 1;
  }

  private static double[] standardised(double[] column) {
    double mean = Arrays.stream(column).average().orElseThrow();
    double deviation =
        Math.sqrt(Arrays.stream(column).map(x -> (x - mean) * (x - mean)).average().orElseThrow());
    return Arrays.stream(column).map(x -> (x - mean) / deviation).toArray();
  }
}
