package io.driftline.benchmark.pipeline;

import io.driftline.learner.Event;
import java.io.IOException;
import java.util.Arrays;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.java.tuple.Tuple4;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.ejml.simple.SimpleMatrix;

/** The same model as one would first write it: matrices, a POJO in keyed state, and no cache. */
final class TextbookFunction
    extends KeyedProcessFunction<String, Event, Tuple4<String, Double, Double, Double>> {
  private static final long serialVersionUID = 1;
  private static final int K = 1 + Generator.REGRESSORS;
  private static final SimpleMatrix TRANSITION = SimpleMatrix.identity(K);
  private static final SimpleMatrix NOISE = SimpleMatrix.identity(K).scale(1e-4);

  /** One key's state. */
  public static final class Posterior {
    public double[] mean;
    public double[] covariance;
    public long time;
  }

  private transient ValueState<Posterior> state;

  @Override
  public void open(OpenContext context) {
    state = getRuntimeContext().getState(new ValueStateDescriptor<>("posterior", Posterior.class));
  }

  @Override
  public void processElement(
      Event event, Context context, Collector<Tuple4<String, Double, Double, Double>> out)
      throws IOException {
    Posterior posterior = state.value();
    if (posterior == null) {
      posterior = new Posterior();
      posterior.mean = new double[K];
      posterior.covariance = SimpleMatrix.identity(K).scale(10).getDDRM().data;
      posterior.time = event.time();
    }
    double steps = (double) (event.time() - posterior.time) / Generator.STEP_MILLIS;
    SimpleMatrix mean = TRANSITION.mult(new SimpleMatrix(K, 1, true, posterior.mean));
    SimpleMatrix covariance =
        TRANSITION
            .mult(new SimpleMatrix(K, K, true, posterior.covariance))
            .mult(TRANSITION.transpose())
            .plus(NOISE.scale(steps));
    double[] regressors = Arrays.copyOf(event.values(), K);
    regressors[0] = 1;
    SimpleMatrix x = new SimpleMatrix(K, 1, true, regressors);
    double expected = x.dot(mean);
    double variance = x.transpose().mult(covariance).mult(x).get(0) + 1;
    double reach = 1.959964 * Math.sqrt(variance);
    out.collect(Tuple4.of(event.key(), expected, expected - reach, expected + reach));

    SimpleMatrix gain = covariance.mult(x).divide(variance);
    posterior.mean = mean.plus(gain.scale(event.values()[0] - expected)).getDDRM().data;
    posterior.covariance =
        covariance.minus(gain.mult(x.transpose().mult(covariance))).getDDRM().data;
    posterior.time = event.time();
    state.update(posterior);
  }
}
