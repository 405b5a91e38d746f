package io.driftline.learner.glm;

import io.driftline.filter.BackwardStep;
import io.driftline.filter.Packed;
import io.driftline.learner.Smoother;

/** The backward pass of a dynamic GLM. */
final class GlmSmoother implements Smoother {
  private final GlmStructure model;
  private final Dynamics dynamics;
  private final BackwardStep step;
  private final int jointSlots;
  private final double[] joint;

  GlmSmoother(GlmStructure model) {
    this.model = model;
    dynamics = new Dynamics(model, 2 * model.size);
    step = new BackwardStep(model.size);
    jointSlots = Packed.length(2 * model.size);
    joint = new double[jointSlots + model.layout().size() - model.slots()];
  }

  @Override
  public void smooth(
      double[] state, double steps, double localSteps, double[] values, double[] next) {
    int slots = model.slots();
    step.duplicate(state, joint);
    System.arraycopy(state, slots, joint, jointSlots, joint.length - jointSlots);
    dynamics.advance(joint, steps, localSteps, values);
    double scale = 1;
    Channel channel = model.channels[0];
    if (model.channels.length == 1 && channel.memorySize > 0) {
      // A learnt variance is smoothed too: every time takes the last estimate.
      scale = channel.growth(next, slots) / channel.growth(state, slots);
      int at = slots + channel.memory;
      System.arraycopy(next, at, state, at, channel.memorySize);
    }
    step.smooth(state, joint, next, scale);
  }
}
