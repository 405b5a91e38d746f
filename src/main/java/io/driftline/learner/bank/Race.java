package io.driftline.learner.bank;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a GLM at several rates of drift, and answers with the candidate that has predicted best.
 *
 * <p>A candidate that falls {@link #SWITCH} behind takes the leader's posterior and keeps its own
 * rate. That is Viterbi's search for the likeliest history of rates, where a change of rate costs
 * so much. The candidates also start from different priors, so the likeliest prior is what they all
 * inherit.
 *
 * <p>Only the leader follows the clock; its rivals catch up when there is something to learn.
 */
final class Race implements Learner {
  // For each reward. The first candidate leads until the rewards say otherwise. None stands still,
  // so an arm that was given up is tried again in the end.
  private static final double[] RATES = {1e-5, 1e-8, 1e-6, 1e-4, 5e-4, 3e-3, 3e-2, 0.5};
  private static final double[] PRIORS = {1, 0.1, 0.3, 30, 5, 1, 1, 1};
  // These three are differences of log likelihoods.
  private static final double SWITCH = 15;
  // One stray reward must not cost the slow candidates their long memory.
  private static final double MOST_LOSS = 3;
  // Rounding alone must not change the leader.
  private static final double MARGIN = 1e-6;
  private static final int RIVALS = RATES.length - 1;

  private final TunedGlm glm;
  private final int stateSize;
  // A flag that the rivals exist, how far each is behind, and then each one's state.
  private final int started;
  private final int deficits;
  private final int rivals;
  private final double[] leader;
  private final double[] rival;
  private final double[] scores = new double[RIVALS];

  /** The rivals' numbers start {@code at} this index. */
  Race(TunedGlm glm, int at, int stateSize) {
    this.glm = glm;
    this.stateSize = stateSize;
    started = at;
    deficits = at + 1;
    rivals = deficits + RIVALS;
    leader = new double[glm.size];
    rival = new double[glm.size];
  }

  /** The numbers that it needs beside the leader's. */
  static int size(int candidateSize) {
    return 1 + RIVALS * (1 + candidateSize);
  }

  @Override
  public double[] start() {
    double[] state = Arrays.copyOf(glm.start(), stateSize);
    glm.tuning.setRate(state, RATES[0]);
    glm.tuning.setPrior(state, PRIORS[0]);
    return state;
  }

  /** After the leader was replaced, the rivals are to start again from it. */
  void dismissRivals(double[] state) {
    state[started] = 0;
  }

  @Override
  public @Nullable String objection(double[] values) {
    return glm.learner.objection(values);
  }

  /** The state may end where the rivals would start. */
  @Override
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    glm.advance(state, steps, localSteps, values);
  }

  @Override
  public void predict(double[] state, double[] values, Prediction out) {
    glm.learner.predict(state, values, out);
  }

  @Override
  public Outcome update(double[] state, double[] values, double trust) {
    if (trust <= 0) {
      return Outcome.LEARNT;
    }
    boolean continues = state[started] != 0;
    copyLeader(state, leader, continues);
    Outcome outcome = glm.learn(leader, values, trust);
    // A reward of weight zero leaves the steps uncounted, and has taught nothing.
    if (outcome == Outcome.FAILED || glm.tuning.steps(leader) > 0) {
      return outcome;
    }
    double leadersScore = glm.logDensity();
    for (int i = 0; i < RIVALS; i++) {
      if (continues) {
        load(state, i);
        glm.advance(rival, glm.tuning.steps(state), glm.tuning.localSteps(state), values);
      } else {
        enter(state, i);
      }
      if (glm.learn(rival, values, trust) == Outcome.FAILED) {
        state[deficits + i] = Double.POSITIVE_INFINITY;
      }
      scores[i] = glm.logDensity();
      store(rival, state, i);
    }
    state[started] = 1;
    System.arraycopy(leader, 0, state, 0, glm.size);
    score(state, leadersScore, trust);
    promote(state);
    replaceStragglers(state);
    return outcome;
  }

  private void copyLeader(double[] state, double[] copy, boolean continues) {
    System.arraycopy(state, 0, copy, 0, glm.size);
    if (!continues && glm.tuning.hasLearnt(state)) {
      glm.tuning.widenNewcomers(copy);
    }
  }

  /** Makes a rival from the leader, with one of the rates that the leader has not. */
  private void enter(double[] state, int i) {
    copyLeader(state, rival, false);
    int rung = RATES[i + 1] == glm.tuning.rate(state) ? 0 : i + 1;
    glm.tuning.setRate(rival, RATES[rung]);
    if (glm.tuning.hasLearnt(state)) {
      state[deficits + i] = SWITCH / 2;
    } else {
      state[deficits + i] = 0;
      glm.tuning.setPrior(rival, PRIORS[rung]);
    }
  }

  private void score(double[] state, double leadersScore, double trust) {
    double best = leadersScore;
    for (double score : scores) {
      best = score > best ? score : best;
    }
    for (int i = 0; Double.isFinite(best) && i < RIVALS; i++) {
      state[deficits + i] += trust * (loss(best, scores[i]) - loss(best, leadersScore));
    }
  }

  private static double loss(double best, double score) {
    return best - score < MOST_LOSS ? best - score : MOST_LOSS;
  }

  private void promote(double[] state) {
    int best = 0;
    for (int i = 1; i < RIVALS; i++) {
      best = state[deficits + i] < state[deficits + best] ? i : best;
    }
    double lead = -state[deficits + best];
    if (lead > MARGIN) {
      System.arraycopy(state, rivals + best * glm.size, state, 0, glm.size);
      store(leader, state, best);
      for (int i = 0; i < RIVALS; i++) {
        state[deficits + i] = i == best ? lead : state[deficits + i] + lead;
      }
    }
  }

  private void replaceStragglers(double[] state) {
    for (int i = 0; i < RIVALS; i++) {
      if (state[deficits + i] > SWITCH) {
        load(state, i);
        double rate = glm.tuning.rate(rival);
        System.arraycopy(state, 0, rival, 0, glm.size);
        glm.tuning.setRate(rival, rate);
        store(rival, state, i);
        state[deficits + i] = SWITCH;
      }
    }
  }

  @Override
  public void estimate(double[] state, double[] mean, double[] variance) {
    glm.learner.estimate(state, mean, variance);
  }

  @Override
  public void intervene(double[] state, double[] values, double shift, double widen) {
    changeEach(state, candidate -> glm.learner.intervene(candidate, values, shift, widen));
  }

  @Override
  public boolean shiftsLevel() {
    return glm.learner.shiftsLevel();
  }

  @Override
  public void relearn(double[] state, double[] values) {
    changeEach(state, candidate -> glm.learner.relearn(candidate, values));
  }

  private void changeEach(double[] state, Consumer<double[]> change) {
    change.accept(state);
    for (int i = 0; state[started] != 0 && i < RIVALS; i++) {
      load(state, i);
      change.accept(rival);
      store(rival, state, i);
    }
  }

  private void load(double[] state, int i) {
    System.arraycopy(state, rivals + i * glm.size, rival, 0, glm.size);
  }

  private void store(double[] candidate, double[] state, int i) {
    System.arraycopy(candidate, 0, state, rivals + i * glm.size, glm.size);
  }
}
