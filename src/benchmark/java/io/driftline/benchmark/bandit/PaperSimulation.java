package io.driftline.benchmark.bandit;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Section 5.1 of Gómez-Uribe (2016), with its three figures. */
final class PaperSimulation {
  private static final Path FOLDER = Path.of("target/benchmark/bandit");
  private static final int RUNS = 30;
  private static final int[] ARMS = {5, 10, 20};
  private static final double[] ROUNDS =
      IntStream.rangeClosed(1, PaperRun.ROUNDS).asDoubleStream().toArray();
  private static final String ROW = "%-8s %5s  %-8s %-17s %15s %17s %15s%n";
  private static final String PAPERS_POLICY = "thompson-per-arm";

  // In place of an update: moments, with noise: auto and no prior.
  private static final String UNTUNED = "auto";

  private PaperSimulation() {}

  static void run() throws IOException {
    Files.createDirectories(FOLDER);
    System.out.printf("%nThe paper's simulation: mean of %d runs ± its standard error%n", RUNS);
    System.out.printf(
        ROW, "c1", "arms", "update", "policy", "off the best", "regret a round", "random regret");
    for (double rate : new double[] {1e5, 1}) {
      XYChart missed = chart("Share of rounds off the best arm");
      XYChart regret = chart("Regret a round (dashed: at random)");
      for (int arms : ARMS) {
        List<PaperRun> runs = report(rate, arms, "taylor", PAPERS_POLICY);
        report(rate, arms, "moments", PAPERS_POLICY);
        report(rate, arms, UNTUNED, PAPERS_POLICY);
        line(missed, arms + " arms", mean(runs, PaperRun::missed), arms);
        line(regret, arms + " arms", mean(runs, PaperRun::regret), arms);
        line(regret, arms + ", at random", mean(runs, PaperRun::randomRegret), arms)
            .setLineStyle(SeriesLines.DASH_DASH)
            .setShowInLegend(false);
        if (arms == 10 && rate > 1) {
          drawOneRun(runs.get(0));
          report(rate, arms, "moments", "thompson");
          report(rate, arms, "moments", "ucb");
        }
      }
      save(rate > 1 ? "figure-2" : "figure-3", missed, regret);
    }
    System.out.println("Figures are in " + FOLDER);
  }

  private static List<PaperRun> report(double rate, int arms, String update, String policy) {
    List<PaperRun> runs =
        LongStream.rangeClosed(1, RUNS)
            .mapToObj(seed -> {
              SignUps world = new SignUps(arms, rate, seed);
              String job =
                  update.equals(UNTUNED)
                      ? world.untunedJobFile(policy, seed)
                      : world.jobFile(update, policy, seed);
              return PaperRun.play(world, new Player(job));
            })
            .toList();
    System.out.printf(
        ROW,
        Math.round(rate),
        arms,
        update,
        policy,
        last(runs, PaperRun::missed).format(3),
        last(runs, PaperRun::regret).format(4),
        last(runs, PaperRun::randomRegret).format(3));
    return runs;
  }

  private static void drawOneRun(PaperRun run) throws IOException {
    XYChart arms = chart("Arm");
    arms.getStyler()
        .setDefaultSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
        .setMarkerSize(3);
    arms.addSeries("best", ROUNDS, run.best());
    // Lifted a little, so that neither series hides the other.
    arms.addSeries("played", ROUNDS, Arrays.stream(run.played()).map(arm -> arm + 0.2).toArray());
    XYChart rates = chart("Average so far");
    line(rates, "regret", run.regret(), ARMS[0]);
    line(rates, "off the best arm", run.missed(), ARMS[1]);
    line(rates, "regret at random", run.randomRegret(), ARMS[2]);
    save("figure-1", arms, rates);
  }

  private static Spread last(List<PaperRun> runs, Function<PaperRun, double[]> rate) {
    return at(runs, rate, PaperRun.ROUNDS - 1);
  }

  private static Spread at(List<PaperRun> runs, Function<PaperRun, double[]> rate, int round) {
    return Spread.of(runs.stream().mapToDouble(run -> rate.apply(run)[round]).toArray());
  }

  private static double[] mean(List<PaperRun> runs, Function<PaperRun, double[]> rate) {
    return IntStream.range(0, PaperRun.ROUNDS)
        .mapToDouble(round -> at(runs, rate, round).mean())
        .toArray();
  }

  private static XYChart chart(String title) {
    XYChart chart =
        new XYChartBuilder().width(600).height(420).xAxisTitle("Round").yAxisTitle(title).build();
    chart
        .getStyler()
        .setYAxisMin(0.0)
        .setXAxisMin(0.0)
        .setXAxisTickMarkSpacingHint(120)
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendLayout(Styler.LegendLayout.Horizontal)
        .setChartBackgroundColor(Color.WHITE);
    return chart;
  }

  /** Lines for the same number of arms share a colour. */
  private static XYSeries line(XYChart chart, String name, double[] values, int arms) {
    XYSeries series = chart.addSeries(name, thin(ROUNDS), thin(values));
    series
        .setMarker(SeriesMarkers.NONE)
        .setLineStyle(SeriesLines.SOLID)
        .setLineColor(chart.getStyler().getSeriesColors()[Arrays.binarySearch(ARMS, arms)]);
    return series;
  }

  /** Every 25th round: dashes start afresh at each point. */
  private static double[] thin(double[] values) {
    return IntStream.range(0, values.length / 25).mapToDouble(i -> values[25 * i + 24]).toArray();
  }

  private static void save(String name, XYChart left, XYChart right) throws IOException {
    BitmapEncoder.saveBitmap(
        new ArrayList<>(List.of(left, right)),
        1,
        2,
        FOLDER.resolve(name).toString(),
        BitmapEncoder.BitmapFormat.PNG);
  }
}
