package io.driftline.benchmark.forecasts;

import io.driftline.config.Job;
import io.driftline.learner.Model;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The default model's forecasts of real data. An argument is a pattern for the names of sets. */
public final class ForecastsBenchmark {
  private static final List<Panel> FITTED =
      List.of(
          Panel.M3_YEARLY,
          Panel.M3_OTHER,
          Panel.NILE_FLOW,
          Panel.NILE_MINIMA,
          Panel.M3_QUARTERLY,
          Panel.M3_MONTHLY,
          Panel.CARPARTS,
          Panel.AIRLINE,
          Panel.DRIVERS,
          Panel.GASTRO,
          Panel.WALMART,
          Panel.JUICE,
          Panel.JUICE.withRegressors("logprice", "deal", "feat"),
          Panel.M5,
          Panel.M5.withRegressors("price", "snap"),
          Panel.M5.withUsHolidays(),
          Panel.M4_HOURLY,
          Panel.WIND,
          Panel.TAXI,
          Panel.BIKES,
          Panel.BIKES.withUsHolidays());

  private ForecastsBenchmark() {}

  public static void main(String[] arguments) {
    String pattern = arguments.length == 0 ? "" : arguments[0];
    report(panel -> panel.name().matches(".*(" + pattern + ").*"), Job::model);
  }

  /** Prints the scores of the wanted sets, first those that the model's numbers were fitted to. */
  public static void report(Predicate<Panel> wanted, Function<Job, Model> model) {
    for (List<Panel> panels : List.of(FITTED, Panel.LEFT_OUT)) {
      System.out.println(panels == FITTED ? "In the fit" : "Left out of the fit");
      System.out.println(Scores.HEADING);
      for (Panel panel : panels.stream().filter(wanted).toList()) {
        Job job = panel.job();
        System.out.println(
            panel
                .read()
                .map(tracks -> Scores.of(panel, job, model.apply(job), tracks).line(panel.name()))
                .orElse(panel.name() + ": SKIPPED, as its data does not ship; set DRIFTLINE_DATA"));
      }
    }
  }
}
