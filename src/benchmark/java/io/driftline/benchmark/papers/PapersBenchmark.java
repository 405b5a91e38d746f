package io.driftline.benchmark.papers;

import io.driftline.benchmark.papers.PrintedBypass.Reading;
import io.driftline.family.Prediction;
import io.driftline.learner.glm.LogisticExperiment;
import io.driftline.math.Normal;
import io.driftline.testing.Data;
import io.driftline.testing.OneKey;
import io.driftline.testing.Scores;
import io.driftline.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Prints each paper's results beside Driftline's, as Markdown. */
public final class PapersBenchmark {
  private static final int WARM_UP = 10;
  private static final double REACH = Normal.quantile(0.975);
  private static final List<String> TYPES = List.of("bypass", "bypass, adaptive: false", "skf");

  private final StringBuilder out = new StringBuilder();

  private PapersBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    PapersBenchmark benchmark = new PapersBenchmark();
    benchmark.logistic();
    benchmark.load("nile_minima.csv").ifPresent(benchmark::nile);
    benchmark.load("wind_10min.csv").ifPresent(benchmark::wind);
    benchmark.load("gld_gdx.csv").ifPresent(benchmark::pairs);
    Path folder = Files.createDirectories(Path.of("target/benchmark"));
    Files.writeString(folder.resolve("papers.md"), benchmark.out);
  }

  private Optional<Table> load(String name) {
    Optional<Table> table = Data.findSet(name).map(Table::read);
    if (table.isEmpty()) {
      line("\nSKIPPED: " + name + " does not ship with Driftline; set DRIFTLINE_DATA");
    }
    return table;
  }

  private void logistic() {
    table(
        "Online logistic regression: intercept and slope, truly 1 and 2 (ours: medians of 20 runs)",
        "method",
        "prior 0.1",
        "prior 10");
    row("the note, per event (one run)", "0.68, 1.56", "");
    row("the note, its inexact batches of 16 (one run)", "0.88, 1.94", "");
    for (String keys : List.of("update: taylor", "update: moments", "batch: {size: 16}")) {
      row(
          "`" + keys + "`",
          pair(LogisticExperiment.online(0.1, keys)),
          pair(LogisticExperiment.online(10, keys)));
    }
    row(
        "offline mode",
        pair(LogisticExperiment.offline(0.1)),
        pair(LogisticExperiment.offline(10)));
  }

  private void nile(Table data) {
    double[] metres = Arrays.stream(data.numbers("level")).map(level -> level / 100).toArray();
    series(
        "Nile minima in metres",
        metres,
        new double[] {0.72, 0.42, 0.54, -754.2},
        new double[] {0.85, 0.45, 0.62, -971.78});
    for (int skip : new int[] {1, 0}) {
      row(
          "`type: bypass`, scored from event " + (skip + 1),
          Scores.of(autoregression("bypass"), metres, skip));
    }
    double mean = Arrays.stream(metres).average().orElseThrow();
    double deviation =
        Math.sqrt(Arrays.stream(metres).map(y -> (y - mean) * (y - mean)).average().orElseThrow());
    row(
        "Algorithm 2 as printed, standardised in hindsight",
        printed(Reading.PRINTED, metres, mean, deviation));
    row(
        "and with equations 17 and 19 derived afresh",
        printed(Reading.DERIVED, metres, mean, deviation));
    row("and without μ in the prediction", printed(Reading.NO_OFFSET, metres, mean, deviation));
  }

  private void wind(Table data) {
    series(
        "Wind speed in m/s (the paper's 40,174 readings are from another site)",
        data.numbers("speed_40m"),
        new double[] {0.6, 0.3, 0.42, -24_971.75},
        new double[] {0.64, 0.31, 0.44, -30_140.04});
  }

  private void series(String title, double[] y, double[] paper, double[] paperBaseline) {
    table(
        title + ": one step ahead, " + (y.length - WARM_UP) + " events after the first " + WARM_UP,
        "method",
        "RMSE",
        "MAD",
        "MAE",
        "log likelihood",
        "95% coverage");
    row("the paper, ADA-BYPASS", paper[0], paper[1], paper[2], paper[3], "");
    row(
        "the paper, SKF",
        paperBaseline[0],
        paperBaseline[1],
        paperBaseline[2],
        paperBaseline[3],
        "");
    for (String type : TYPES) {
      row("`type: " + type + "`", Scores.of(autoregression(type), y, WARM_UP));
    }
    Scores naive = new Scores();
    for (int t = WARM_UP; t < y.length; t++) {
      naive.add(y[t] - y[t - 1], 0, false);
    }
    row("the last value", naive.rmse(), naive.mad(), naive.mae(), "", "");
    row("Algorithm 2 as printed", printed(Reading.PRINTED, y, 0, 1));
  }

  private static String autoregression(String type) {
    return "{response: {field: y}, lags: 1, type: " + type + "}";
  }

  /** Runs on (y − centre) / unit, and scores in the units of y. */
  private static Scores printed(Reading reading, double[] y, double centre, double unit) {
    PrintedBypass filter = new PrintedBypass(reading, 2);
    Scores scores = new Scores();
    for (int t = 1; t < y.length; t++) {
      PrintedBypass.Guess guess =
          filter.step((y[t] - centre) / unit, 1, (y[t - 1] - centre) / unit);
      double error = y[t] - centre - unit * guess.mean();
      double deviation = unit * Math.sqrt(guess.variance());
      if (t >= WARM_UP) {
        double z = error / deviation;
        scores.add(error, Normal.logDensity(z) - Math.log(deviation), Math.abs(z) <= REACH);
      }
    }
    return scores;
  }

  private void pairs(Table data) {
    table(
        "The GLD and GDX pairs trade: hold the spread against an error of more than one predicted"
            + " standard deviation, from close to close, without costs",
        "method",
        "Sharpe ratio",
        "deepest drawdown, %",
        "longest drawdown, days",
        "days held");
    row("the paper, ADA-BYPASS (rule not stated)", 1.12, 14.61, 375, "");
    row("the paper, SKF (rule not stated)", 0.7, 73.05, 567, "");
    double[] gdx = data.numbers("gdx_adj_close");
    double[] gld = data.numbers("gld_adj_close");
    for (String type : TYPES) {
      row("`type: " + type + "`, GDX on GLD", trade(type, gdx, gld));
      row("`type: " + type + "`, GLD on GDX", trade(type, gld, gdx));
    }
  }

  private static Object[] trade(String type, double[] y, double[] x) {
    OneKey key =
        new OneKey("{response: {field: y}, fields: [x], intercept: false, type: " + type + "}");
    PairsTrade trade = new PairsTrade();
    for (int t = 0; t < y.length; t++) {
      Prediction prediction = key.step(y[t], x[t]);
      trade.close(y[t], x[t], key.mean()[0], t < WARM_UP ? 0 : prediction.score[0]);
    }
    return trade.figures();
  }

  private static String pair(double[] fit) {
    return String.format(Locale.ROOT, "%.2f, %.2f", fit[0], fit[1]);
  }

  private void table(String title, String... columns) {
    line("\n" + title + "\n\n| " + String.join(" | ", columns) + " |");
    line("|" + "---|".repeat(columns.length));
  }

  private void row(String name, Scores scores) {
    row(name, scores.rmse(), scores.mad(), scores.mae(), scores.logLikelihood(), scores.coverage());
  }

  private void row(String name, Object... cells) {
    line(
        Arrays.stream(cells)
            .map(PapersBenchmark::cell)
            .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      return String.format(Locale.ROOT, Math.abs(number) < 5 ? "%.3f" : "%,.1f", number);
    }
    return value.toString();
  }

  private void line(String text) {
    System.out.println(text);
    out.append(text).append('\n');
  }
}
