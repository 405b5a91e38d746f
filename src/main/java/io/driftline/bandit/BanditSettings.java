package io.driftline.bandit;

import io.driftline.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * The arms of an experiment and how to choose among them.
 *
 * @param reward the weight of each entry of the response in the reward
 * @param definition the job file's clock, model and bandit sections as a JSON object, which make a
 *     published posterior self-contained
 */
@Internal
public record BanditSettings(
    List<String> arms,
    Policy policy,
    long seed,
    List<Double> reward,
    Waiting waiting,
    String definition)
    implements Serializable {
  public BanditSettings {
    arms = List.copyOf(arms);
    reward = List.copyOf(reward);
  }
}
