package io.driftline.learner.glm;

import io.driftline.component.Motion;
import io.driftline.filter.Column;
import io.driftline.filter.Covariance;
import io.driftline.filter.Evolution;
import io.driftline.filter.Packed;
import io.driftline.filter.Posterior;
import io.driftline.learner.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Sets the prior and makes the time update of the blocks whose drift is learnt, from numbers that
 * follow the GLM's own in a key's state. It serves one thread.
 */
public final class KeyTuning {
  private static final int RATE = 0;
  private static final int PRIOR = 1;
  private static final int REWARDS = 2;
  private static final int STEPS = 3;
  private static final int LOCAL_STEPS = 4;
  private static final int OWN = 5;
  // A slope's prior is narrowed each time that its field's variance has grown by this factor.
  private static final double GROWTH = 2;

  private record Moving(Block block, Motion motion) {}

  private record Plain(Block block, int entry) {}

  private record Scaled(ContextScale scale, List<Slope> slopes) {}

  private final GlmStructure model;
  private final int at;
  private final Posterior posterior;
  private final Column unit;
  private final List<Moving> moving = new ArrayList<>();
  private final List<Plain> priors = new ArrayList<>();
  private final List<Scaled> fields = new ArrayList<>();
  private final List<Layout.Slot> slots = new ArrayList<>();

  /** Its numbers start {@code at} this index of the state. */
  public KeyTuning(GlmStructure model, int at) {
    this.model = model;
    this.at = at;
    posterior = new Posterior(model.size);
    unit = new Column(model.size);
    slots.add(new Layout.Slot("tuning", OWN));
    Evolution evolution = new Evolution(model.size);
    Map<String, Scaled> byName = new HashMap<>();
    for (Block block : Arrays.stream(model.blocks).filter(Block::learnsDrift).toList()) {
      List<Slope> slopes = Slope.of(model, block);
      slopes.forEach(slope ->
          byName.computeIfAbsent(name(slope), name -> addField(name, slope)).slopes.add(slope));
      Covariance shares = block.noise();
      double[] noise = new double[block.size()];
      Arrays.setAll(noise, i -> shares.get(i, i));
      slopes.forEach(slope -> noise[slope.entry()] = 0);
      moving.add(
          new Moving(
              block,
              block.component().newMotion(block.place(), Covariance.diagonal(noise), evolution)));
      IntStream.range(0, block.size())
          .filter(i -> block.learnsPrior() && block.hasRelativePrior(i))
          .filter(i -> slopes.stream().noneMatch(s -> s.entry() == i))
          .forEach(i -> priors.add(new Plain(block, i)));
    }
  }

  private String name(Slope slope) {
    return (slope.isCentred() ? "spread of " : "size of ")
        + model.fields().get(slope.field()).name();
  }

  private Scaled addField(String name, Slope first) {
    int place = at + OWN + ContextScale.SIZE * fields.size();
    fields.add(
        new Scaled(new ContextScale(first.field(), first.isCentred(), place), new ArrayList<>()));
    slots.add(new Layout.Slot(name, ContextScale.SIZE));
    return fields.getLast();
  }

  public List<Layout.Slot> slots() {
    return List.copyOf(slots);
  }

  /** Completes the GLM's prior. A slope has no variance until its field has shown a scale. */
  public void start(double[] state) {
    state[at + PRIOR] = 1;
    for (Scaled field : fields) {
      for (Slope slope : field.slopes) {
        if (slope.block().learnsPrior()) {
          posterior.stretch(state, slope.at(), 0);
        }
      }
    }
  }

  public boolean hasLearnt(double[] state) {
    return state[at + REWARDS] > 0;
  }

  /** The variance that a level gains between two rewards, on average. */
  public double rate(double[] state) {
    return state[at + RATE];
  }

  public void setRate(double[] state, double rate) {
    state[at + RATE] = rate;
  }

  /** What multiplies the components' prior variances. Only before anything has been learnt. */
  public void setPrior(double[] state, double prior) {
    for (Plain plain : priors) {
      posterior.stretch(
          state, plain.block.at() + plain.entry, Math.sqrt(prior / state[at + PRIOR]));
    }
    state[at + PRIOR] = prior;
  }

  /** Gives coefficients that a migration has added the prior that this key's others had. */
  public void widenNewcomers(double[] state) {
    for (Block block : model.blocks) {
      for (int i = 0; block.learnsDrift() && i < block.size(); i++) {
        int variance = Packed.index(model.size, block.at() + i, block.at() + i);
        // A slope has no variance until it is opened.
        if (block.hasRelativePrior(i) && state[variance] > 0 && isUntouched(state, block, i)) {
          state[variance] = Math.max(state[variance], prior(state, block, i));
        }
      }
    }
  }

  private boolean isUntouched(double[] state, Block block, int entry) {
    int own = block.at() + entry;
    return state[own] == block.priorMean(entry)
        && IntStream.range(0, model.size)
            .allMatch(other -> other == own || state[Packed.index(model.size, own, other)] == 0);
  }

  /** The steps that the state has advanced since it last learnt. */
  public double steps(double[] state) {
    return state[model.slots()];
  }

  public double localSteps(double[] state) {
    return state[at + LOCAL_STEPS];
  }

  /** Follows the GLM's own time update. */
  public void advance(double[] state, double steps, double localSteps, double[] values) {
    state[at + LOCAL_STEPS] += localSteps;
    // The rate is for each reward, so that it suits any clock and any traffic. The present gap
    // counts towards the mean gap: all of it adds rate × rewards × gap / (elapsed + gap).
    double elapsed = state[at + STEPS] + 1;
    double gapsEnd = elapsed + steps(state);
    double rate = rate(state) * (state[at + REWARDS] + 1) * elapsed / ((gapsEnd - steps) * gapsEnd);
    for (Moving block : moving) {
      block.motion.advance(
          state, values, steps, localSteps, rate * block.block.unit(state, model.slots()));
    }
    for (Scaled field : fields) {
      double square = field.scale.square(state);
      for (Slope slope : field.slopes) {
        if (square > 0 && !isUnopened(state, slope)) {
          double noise = steps * rate * slope.block().unit(state, model.slots()) / square;
          slope.loosen(state, model.size, noise, field.scale.centre(state));
        }
      }
    }
  }

  /** Precedes the GLM's measurement update. */
  public void observe(double[] state, double[] values) {
    state[at + REWARDS]++;
    state[at + STEPS] += steps(state);
    state[at + LOCAL_STEPS] = 0;
    for (Scaled field : fields) {
      ContextScale scale = field.scale;
      double centre = scale.centre(state);
      scale.observe(state, values[scale.field()]);
      double square = scale.square(state);
      boolean grown = square > GROWTH * scale.inPrior(state);
      for (Slope slope : field.slopes) {
        boolean opens = scale.inPrior(state) == 0 && slope.block().learnsPrior();
        if (square > 0 && (opens || isUnopened(state, slope))) {
          // Exact, since what was learnt while the field stood still says nothing of its slope.
          slope.loosen(
              state, model.size, prior(state, slope.block(), slope.entry()) / square, centre);
        } else if (grown && slope.block().learnsPrior()) {
          narrow(state, slope, square - scale.inPrior(state));
        }
      }
      if (grown) {
        scale.notePrior(state);
      }
    }
  }

  private boolean isUnopened(double[] state, Slope slope) {
    return slope.block().learnsPrior() && posterior.variance(state, slope.at()) == 0;
  }

  /** A narrower prior is the same as one more observation, of the prior's mean. */
  private void narrow(double[] state, Slope slope, double addedSquare) {
    double before = posterior.variance(state, slope.at());
    double gain = before / (before + prior(state, slope.block(), slope.entry()) / addedSquare);
    double miss = slope.block().priorMean(slope.entry()) - state[slope.at()];
    unit.clear();
    unit.add(slope.at(), 1);
    posterior.carryBack(state, unit, gain * miss, before, (1 - gain) * before);
  }

  private double prior(double[] state, Block block, int entry) {
    return (block.learnsPrior() ? state[at + PRIOR] : 1)
        * block.priorVariance(entry, state, model.slots());
  }
}
