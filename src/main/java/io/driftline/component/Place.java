package io.driftline.component;

import io.driftline.Internal;
import java.io.Serializable;

/**
 * Where one copy of a component finds its numbers.
 *
 * @param at its first coefficient
 * @param memory where its memory starts in the state
 * @param inputs the index among an event's values of each of its inputs
 */
@Internal
public record Place(int at, int memory, int[] inputs) implements Serializable {}
