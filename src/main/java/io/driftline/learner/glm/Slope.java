package io.driftline.learner.glm;

import io.driftline.component.Input;
import io.driftline.component.Regression;
import io.driftline.filter.Packed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The coefficient of a numeric field in a block whose drift is learnt. It stays in the field's own
 * units; centring and scaling are expressed in its prior and its noise.
 *
 * @param entry its place in the block
 * @param input its field's place among the block's inputs
 * @param level the coefficient that makes up for the field's mean, or {@link #NO_LEVEL}
 */
record Slope(Block block, int entry, int input, int level) {
  static final int NO_LEVEL = -1;

  static List<Slope> of(GlmStructure model, Block block) {
    List<Slope> slopes = new ArrayList<>();
    if (block.component() instanceof Regression regression) {
      int entry = 0;
      for (int i = 0; i < regression.inputs().size(); i++) {
        Input input = regression.inputs().get(i);
        if (input.levels().isEmpty()) {
          slopes.add(new Slope(block, entry++, i, levelFor(model, block, i)));
        } else {
          entry += input.levels().size() - (input.baseline() < 0 ? 0 : 1);
        }
      }
    }
    return slopes;
  }

  /** It must enter the same signals of the same arms, and those must all read one field. */
  private static int levelFor(GlmStructure model, Block block, int input) {
    long fields =
        block.readings().stream().map(each -> each.place().inputs()[input]).distinct().count();
    return Arrays.stream(model.blocks)
        .filter(other -> fields == 1 && other.isTrend() && other.arm() == block.arm())
        .filter(other -> columns(other).equals(columns(block)))
        .mapToInt(Block::at)
        .findFirst()
        .orElse(NO_LEVEL);
  }

  private static List<Integer> columns(Block block) {
    return block.readings().stream().map(Block.Reading::column).sorted().toList();
  }

  int at() {
    return block.at() + entry;
  }

  int field() {
    return block.place().inputs()[input];
  }

  boolean isCentred() {
    return level != NO_LEVEL;
  }

  /** Adds to its variance, and leaves the signal as sure as it was where the field is at centre. */
  void loosen(double[] state, int size, double variance, double centre) {
    state[Packed.index(size, at(), at())] += variance;
    if (isCentred()) {
      state[Packed.index(size, at(), level)] -= centre * variance;
      state[Packed.index(size, level, level)] += centre * centre * variance;
    }
  }
}
