package io.driftline.learner.glm;

import io.driftline.component.Drift;
import io.driftline.component.Motion;
import io.driftline.component.Place;
import io.driftline.filter.Covariance;
import io.driftline.filter.Evolution;
import io.driftline.filter.Packed;
import java.util.ArrayList;
import java.util.List;

/** The time update of a dynamic GLM: each block's motion, then its discount. */
final class TimeUpdate {
  private final int slots;
  private final Evolution evolution;
  private final Moving[] moving;
  private final Discount[] blockDiscounts;
  private final Discount[] diagonalDiscounts;

  private record Moving(Motion motion, Block.Reading units, boolean relative) {}

  /** For the diagonal form, {@code at} is the index of one variance in the state. */
  private record Discount(int at, int size, double rate) {}

  /** Moves the model's coefficients as the first of a Gaussian of {@code size}. */
  TimeUpdate(GlmStructure model, int size) {
    slots = Packed.length(size);
    evolution = new Evolution(size);
    List<Moving> motions = new ArrayList<>();
    List<Discount> blocks = new ArrayList<>();
    List<Discount> diagonals = new ArrayList<>();
    for (Block block : model.blocks) {
      Covariance noise = block.noise();
      // KeyTuning moves a block whose drift is learnt.
      if (!block.learnsDrift() && (!block.component().still() || !noise.isZero())) {
        int memory = block.place().memory() + slots - model.slots();
        Place place = new Place(block.at(), memory, block.place().inputs());
        Motion motion = block.component().newMotion(place, noise, evolution);
        motions.add(new Moving(motion, block.first(), block.drift() instanceof Drift.Relative));
      }
      if (block.drift() instanceof Drift.BlockDiscount) {
        blocks.add(new Discount(block.at(), block.size(), block.growthRate(0)));
      } else if (block.drift() instanceof Drift.DiagonalDiscount) {
        for (int i = 0; i < block.size(); i++) {
          int variance = Packed.index(size, block.at() + i, block.at() + i);
          diagonals.add(new Discount(variance, 1, block.growthRate(i)));
        }
      }
    }
    moving = motions.toArray(Moving[]::new);
    blockDiscounts = blocks.toArray(Discount[]::new);
    diagonalDiscounts = diagonals.toArray(Discount[]::new);
  }

  void advance(double[] state, double steps, double localSteps, double[] values) {
    if (steps == 0 && localSteps == 0) {
      return;
    }
    double before = state[slots];
    double after = before + steps;
    state[slots] = after;
    // The diagonal form does not commute with G, so an earlier advance's share comes off first.
    if (before > 0) {
      for (Discount discount : diagonalDiscounts) {
        state[discount.at] /= 1 + before * discount.rate;
      }
    }
    for (Moving block : moving) {
      Block.Reading units = block.units;
      double scale = block.relative ? units.layout().unit(units.signal(), state, slots) : 1;
      block.motion.advance(state, values, steps, localSteps, scale);
    }
    for (Discount discount : diagonalDiscounts) {
      state[discount.at] *= 1 + after * discount.rate;
    }
    for (Discount discount : blockDiscounts) {
      double growth = (1 + after * discount.rate) / (1 + before * discount.rate);
      evolution.scaleBlock(state, discount.at, discount.size, growth);
    }
  }
}
