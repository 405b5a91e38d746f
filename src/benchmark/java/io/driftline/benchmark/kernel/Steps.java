package io.driftline.benchmark.kernel;

import com.amazon.randomcutforest.parkservices.ThresholdedRandomCutForest;
import io.driftline.config.JobFile;
import java.util.concurrent.TimeUnit;
import org.apache.commons.math3.filter.DefaultMeasurementModel;
import org.apache.commons.math3.filter.DefaultProcessModel;
import org.apache.commons.math3.filter.KalmanFilter;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One whole step of each filter. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
// Without a heap that is already touched, a filter that allocates would be timed on page faults.
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 3, time = 600, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class Steps {
  // Enough for the auto model and the forest to be past their starts.
  private static final int SETTLING_STEPS = 3000;

  /** A dynamic GLM. */
  @State(Scope.Thread)
  public static class Glm {
    @Param({"gaussian", "poisson", "bernoulli"})
    public String family;

    @Param({"2", "8", "32", "98"})
    public int size;

    @Param({"false", "true"})
    public boolean interval;

    Workload data;
    Stepper stepper;

    @Setup
    public void start() {
      data = new Workload(family, size);
      stepper = new Stepper(data.model());
    }
  }

  /** Other Kalman filters on the Gaussian model. */
  @State(Scope.Thread)
  public static class Peers {
    @Param({"2", "8", "32", "98"})
    public int size;

    Workload data;
    Textbook textbook;
    KalmanFilter commons;

    @Setup
    public void start() {
      data = new Workload("gaussian", size);
      textbook = new Textbook(data.transition());
      RealMatrix identity = MatrixUtils.createRealIdentityMatrix(size);
      // Commons Math fixes X when it is built, which does not change the cost of a step.
      commons =
          new KalmanFilter(
              new DefaultProcessModel(
                  MatrixUtils.createRealMatrix(data.transition()),
                  null,
                  identity.scalarMultiply(Workload.NOISE),
                  new ArrayRealVector(size),
                  identity.scalarMultiply(Workload.PRIOR)),
              new DefaultMeasurementModel(
                  new double[][] {data.design(data.next())}, new double[][] {{Workload.VARIANCE}}));
    }
  }

  /** The auto model on hourly data. */
  @State(Scope.Thread)
  public static class Auto {
    @Param({"false", "true"})
    public boolean interval;

    final Workload data = new Workload("poisson", 8);
    final double[] values = new double[1];
    Stepper stepper;

    @Setup
    public void start() {
      stepper =
          new Stepper(
              JobFile.parse("clock: {step: 1h}\nmodel: {type: auto, response: {field: y}}")
                  .model());
      for (int i = 0; i < SETTLING_STEPS; i++) {
        step();
      }
    }

    double step() {
      values[0] = data.next()[0];
      return stepper.step(values, interval);
    }
  }

  /** A Random Cut Forest with its default trees and samples, on the same data as auto. */
  @State(Scope.Thread)
  public static class Forest {
    final Workload data = new Workload("poisson", 8);
    final ThresholdedRandomCutForest forest =
        ThresholdedRandomCutForest.builder()
            .dimensions(8)
            .shingleSize(8)
            .internalShinglingEnabled(true)
            .randomSeed(1)
            .build();
    long time;

    @Setup
    public void start() {
      for (int i = 0; i < SETTLING_STEPS; i++) {
        step();
      }
    }

    double step() {
      return forest.process(new double[] {data.next()[0]}, time++).getAnomalyGrade();
    }
  }

  @Benchmark
  public double driftline(Glm glm) {
    return glm.stepper.step(glm.data.next(), glm.interval);
  }

  @Benchmark
  public double textbook(Peers peers) {
    double[] row = peers.data.next();
    return peers.textbook.step(row[0], peers.data.design(row));
  }

  @Benchmark
  public double textbookTidied(Peers peers) {
    double[] row = peers.data.next();
    return peers.textbook.tidiedStep(row[0], peers.data.design(row));
  }

  @Benchmark
  public KalmanFilter commonsMath(Peers peers) {
    peers.commons.predict();
    peers.commons.correct(new double[] {peers.data.next()[0]});
    return peers.commons;
  }

  @Benchmark
  public double auto(Auto auto) {
    return auto.step();
  }

  @Benchmark
  public double randomCutForest(Forest forest) {
    return forest.step();
  }
}
