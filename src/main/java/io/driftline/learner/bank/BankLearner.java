package io.driftline.learner.bank;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Applies a {@link ModelBank}. The state is the log weights, then each candidate's own state. */
final class BankLearner implements Learner {
  private static final double MEMORY = 0.995;

  private final ModelBank bank;
  private final Learner[] learners;
  private final double[][] parts;
  private final ModelWeights weights;
  private final double[] shares;
  private final double[] logDensities;
  private final int size;
  private final LastPrediction predicted;
  private PredictiveMixture mixture;

  BankLearner(ModelBank bank) {
    this.bank = bank;
    learners = bank.candidates().stream().map(Model::newLearner).toArray(Learner[]::new);
    parts = Arrays.stream(learners).map(Learner::start).toArray(double[][]::new);
    weights = new ModelWeights(0, learners.length, MEMORY);
    shares = new double[learners.length];
    logDensities = new double[learners.length];
    size = bank.layout().size();
    predicted = new LastPrediction(size, bank.fields().size());
    mixture = new PredictiveMixture(bank, 0.95);
  }

  @Override
  public double[] start() {
    double[] state = new double[size];
    Arrays.setAll(parts, i -> learners[i].start());
    store(state);
    return state;
  }

  @Override
  public @Nullable String objection(double[] values) {
    return learners[0].objection(values);
  }

  @Override
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    load(state);
    for (int i = 0; i < learners.length; i++) {
      learners[i].advance(parts[i], steps, localSteps, values);
    }
    store(state);
  }

  @Override
  public void predict(double[] state, double[] values, Prediction out) {
    if (mixture.level() != out.level) {
      mixture = new PredictiveMixture(bank, out.level);
    }
    predictEach(state, values);
    weights.read(state, shares);
    mixture.mix(shares, out);
  }

  @Override
  public Outcome update(double[] state, double[] values, double trust) {
    if (!predicted.matches(state, values)) {
      predictEach(state, values);
    }
    Outcome outcome = learn(state, i -> learners[i].update(parts[i], values, trust));
    if (outcome != Outcome.FAILED) {
      weights.reward(state, logDensities, trust);
    }
    return outcome;
  }

  @Override
  public void estimate(double[] state, double[] mean, double[] variance) {
    load(state);
    weights.read(state, shares);
    double[] ownMean = new double[mean.length];
    double[] ownVariance = new double[mean.length];
    MixtureMoments average = new MixtureMoments(mean, variance);
    for (int i = 0; i < learners.length; i++) {
      learners[i].estimate(parts[i], ownMean, ownVariance);
      average.add(shares[i], ownMean, ownVariance);
    }
  }

  @Override
  public void intervene(double[] state, double[] values, double shift, double widen) {
    load(state);
    for (int i = 0; i < learners.length; i++) {
      learners[i].intervene(parts[i], values, shift, widen);
    }
    store(state);
  }

  @Override
  public boolean shiftsLevel() {
    return learners[0].shiftsLevel();
  }

  @Override
  public void relearn(double[] state, double[] values) {
    load(state);
    for (int i = 0; i < learners.length; i++) {
      learners[i].relearn(parts[i], values);
    }
    store(state);
  }

  @Override
  public boolean stepwise() {
    return learners[0].stepwise();
  }

  @Override
  public void skip(double[] state, double[] values) {
    load(state);
    for (int i = 0; i < learners.length; i++) {
      learners[i].skip(parts[i], values);
    }
    store(state);
  }

  @Override
  public long maxWait() {
    return learners[0].maxWait();
  }

  @Override
  public Outcome flush(double[] state) {
    return learn(state, i -> learners[i].flush(parts[i]));
  }

  /** A candidate that fails stays as it was; the event fails only if they all do. */
  private Outcome learn(double[] state, IntFunction<Outcome> step) {
    load(state);
    weights.read(state, shares);
    Outcome outcome = Outcome.FAILED;
    double heaviest = -1;
    for (int i = 0; i < learners.length; i++) {
      Outcome own = step.apply(i);
      if (own != Outcome.FAILED && shares[i] > heaviest) {
        heaviest = shares[i];
        outcome = own;
      }
    }
    store(state);
    return outcome;
  }

  private void predictEach(double[] state, double[] values) {
    load(state);
    for (int i = 0; i < learners.length; i++) {
      learners[i].predict(parts[i], values, mixture.part(i));
      logDensities[i] = mixture.part(i).logDensity;
    }
    predicted.remember(state, values);
  }

  private void load(double[] state) {
    int at = learners.length;
    for (double[] part : parts) {
      System.arraycopy(state, at, part, 0, part.length);
      at += part.length;
    }
  }

  private void store(double[] state) {
    int at = learners.length;
    for (double[] part : parts) {
      System.arraycopy(part, 0, state, at, part.length);
      at += part.length;
    }
  }
}
