package io.driftline.learner.bank;

import io.driftline.family.Outcome;
import io.driftline.family.Prediction;
import io.driftline.learner.Learner;
import org.jspecify.annotations.Nullable;

/**
 * Learns a key's rewards as Bernoulli while they are 0 or 1, and as Gaussian once other amounts are
 * more than strays. Until then one Gaussian posterior is kept in reserve, at the end of the state,
 * so that the zeros before a first sale are not forgotten.
 */
final class OpenFamily implements Learner {
  // Its numbers follow the leader's.
  static final int CHANGED = 0;
  static final int SIZE = 2;
  private static final int STRAYS_ALLOWED = 1;
  private static final double STRAYS_FOR_EACH_ONE = 0.01;
  private static final double MOST_STRAYS = 10;

  private final SelfTuningModel model;
  private final Race binary;
  private final Race amounts;
  private final TunedGlm reserve;
  private final int reserveAt;
  private final double[] spare;

  OpenFamily(SelfTuningModel model, Race binary, Race amounts, TunedGlm reserve) {
    this.model = model;
    this.binary = binary;
    this.amounts = amounts;
    this.reserve = reserve;
    reserveAt = model.layout().size() - reserve.size;
    spare = new double[reserve.size];
  }

  private boolean isBinary(double[] state) {
    return model.structureOf(state) != 0;
  }

  private Race race(double[] state) {
    return isBinary(state) ? binary : amounts;
  }

  private static boolean isAmount(double reward) {
    return reward != 0 && reward != 1 && !Double.isNaN(reward);
  }

  @Override
  public double[] start() {
    return binary.start();
  }

  @Override
  public @Nullable String objection(double[] values) {
    return amounts.objection(values);
  }

  @Override
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    race(state).advance(state, steps, localSteps, values);
  }

  @Override
  public void predict(double[] state, double[] values, Prediction out) {
    double[] scored = values;
    if (isBinary(state) && isAmount(values[0])) {
      scored = values.clone();
      scored[0] = Double.NaN;
    }
    race(state).predict(state, scored, out);
  }

  @Override
  public Outcome update(double[] state, double[] values, double trust) {
    if (!isBinary(state) || trust <= 0) {
      return race(state).update(state, values, trust);
    }
    System.arraycopy(state, reserveAt, spare, 0, spare.length);
    if (!reserve.tuning.hasLearnt(spare)) {
      System.arraycopy(reserve.start(), 0, spare, 0, spare.length);
    }
    int allowed = model.candidateSize + STRAYS_ALLOWED;
    boolean amount = isAmount(values[0]);
    if (amount && state[allowed] < 1) {
      return changeFamily(state, values, trust);
    }
    double[] click = values.clone();
    click[0] = values[0] > 0 ? 1 : 0;
    Outcome outcome = binary.update(state, click, trust);
    if (outcome != Outcome.FAILED) {
      state[allowed] =
          Math.min(MOST_STRAYS, state[allowed] + (amount ? -1 : STRAYS_FOR_EACH_ONE * click[0]));
      if (reserve.learn(spare, values, trust) != Outcome.FAILED) {
        System.arraycopy(spare, 0, state, reserveAt, spare.length);
      }
    }
    return outcome;
  }

  /** The reserve leads, with the tuning of the leader before it, which has followed the clock. */
  private Outcome changeFamily(double[] state, double[] values, double trust) {
    double[] changed = reserve.tuning.hasLearnt(spare) ? state.clone() : amounts.start();
    if (reserve.tuning.hasLearnt(spare)) {
      System.arraycopy(spare, 0, changed, 0, reserve.tuningAt);
      amounts.dismissRivals(changed);
    }
    changed[model.candidateSize + CHANGED] = 1;
    Outcome outcome = amounts.update(changed, values, trust);
    if (outcome != Outcome.FAILED) {
      System.arraycopy(changed, 0, state, 0, state.length);
    }
    return outcome;
  }

  @Override
  public void estimate(double[] state, double[] mean, double[] variance) {
    race(state).estimate(state, mean, variance);
  }

  @Override
  public void intervene(double[] state, double[] values, double shift, double widen) {
    race(state).intervene(state, values, shift, widen);
  }

  @Override
  public boolean shiftsLevel() {
    return binary.shiftsLevel();
  }

  @Override
  public void relearn(double[] state, double[] values) {
    race(state).relearn(state, values);
  }
}
