package com.example;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.flink.Driftline;
import io.driftline.flink.DriftlineStreams;
import io.driftline.learner.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A Flink job of your own, with Driftline as one of its operators. */
public final class SalesJob {
  private static final String MODEL =
      """
      clock: {step: 1d}
      model:
        response: {field: sold, family: gaussian, variance: 4}
        components:
          - {type: trend, order: 1, noise: 0.01, prior: {mean: 0, variance: 10000}}
          - {type: regression, fields: [price], noise: 0.001, prior: {mean: 0, variance: 100}}
      """;

  /** Your own record type. */
  public record Sale(String store, long time, double sold, double price) {}

  private SalesJob() {}

  public static void main(String[] arguments) throws Exception {
    StreamExecutionEnvironment environment =
        StreamExecutionEnvironment.getExecutionEnvironment(
            Configuration.fromMap(
                Map.of("rest.bind-address", "127.0.0.1", "jobmanager.bind-host", "127.0.0.1")));
    environment.setParallelism(1);
    DataStream<Sale> sales = environment.fromData(simulatedSales());

    Job job = JobFile.parse(MODEL);
    // The values follow job.model().fields(): the response, then the regressors.
    DriftlineStreams learnt =
        Driftline.attach(
            job, sales, sale -> Event.of(sale.store(), sale.time(), sale.sold(), sale.price()));

    learnt
        .estimates()
        .map(estimate -> estimate.key() + ": " + estimate.names().get(1) + " " + estimate.mean()[1])
        .print();
    environment.execute("sales");
  }

  /** Each unit of price costs the north store 3 sales a day, and the south store 8. */
  private static List<Sale> simulatedSales() {
    Random random = new Random(1);
    List<Sale> sales = new ArrayList<>();
    for (int day = 0; day < 100; day++) {
      long time = Duration.ofDays(day).toMillis();
      double price = 4 + 4 * random.nextDouble();
      sales.add(new Sale("north", time, 60 - 3 * price + 2 * random.nextGaussian(), price));
      sales.add(new Sale("south", time, 90 - 8 * price + 2 * random.nextGaussian(), price));
    }
    return sales;
  }
}
