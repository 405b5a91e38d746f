package io.driftline.learner.glm;

import io.driftline.filter.BackwardStep;
import io.driftline.filter.Packed;
import io.driftline.learner.Smoother;

/** The backward pass of a dynamic GLM. */
final class GlmSmoother implements Smoother {
  private final GlmStructure model;
  private final TimeUpdate timeUpdate;
  private final BackwardStep step;
  private final int jointSlots;
  private final double[] joint;

  GlmSmoother(GlmStructure model) {
    this.model = model;
    timeUpdate = new TimeUpdate(model, 2 * model.size);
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
    timeUpdate.advance(joint, steps, localSteps, values);
    double scale = 1;
    ResponseLayout layout = model.layouts[0];
    if (model.layouts.length == 1 && layout.memorySize > 0) {
      // A learnt variance is smoothed too: every time takes the last estimate.
      scale = layout.growth(next, slots) / layout.growth(state, slots);
      int at = slots + layout.memory;
      System.arraycopy(next, at, state, at, layout.memorySize);
    }
    step.smooth(state, joint, next, scale);
  }
}
