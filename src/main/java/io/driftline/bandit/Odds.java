package io.driftline.bandit;

import io.driftline.Internal;
import java.util.List;

/** For each arm on offer, the probability of being chosen and the reward expected of it. */
@Internal
public record Odds(List<String> arms, double[] probabilities, double[] expected) {}
