package io.driftline.bandit;

import io.driftline.Internal;
import io.driftline.learner.Action;
import io.driftline.learner.Action.Offer;
import io.driftline.learner.Clock;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Learner;
import io.driftline.learner.bank.SelfTuningModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Chooses arms from any key's posterior, on one thread, and changes nothing. A request that cannot
 * be answered is an {@link IllegalArgumentException} whose message says why.
 */
@Internal
public final class Chooser {
  // A probability that is logged gets divided by, and quadrature cuts off the farthest tails.
  private static final double LEAST_PROBABILITY = 1e-12;

  private final BanditModel model;
  private final Clock clock;
  private final BanditSettings settings;
  private final Learner learner;
  private final List<ExpectedReward> rewards;
  private final ExpectedReward payoff;
  private final OfferedSignals signals;
  private final Thompson thompson;
  private final boolean relative;
  private final double[] advanced;

  public Chooser(BanditModel model, Clock clock, BanditSettings settings) {
    this.model = model;
    this.clock = clock;
    this.settings = settings;
    learner = model.newLearner();
    rewards =
        model.newDesigns().stream()
            .map(design -> new ExpectedReward(design, model.signals(), settings.reward()))
            .toList();
    // Where keys differ in their family, each one's reward rises with its one signal.
    payoff = rewards.getFirst();
    signals = new OfferedSignals(model, payoff.used());
    thompson = new Thompson(settings.policy(), payoff);
    relative = settings.policy().kind() == Policy.Kind.THOMPSON && payoff.direction() != 0;
    advanced = new double[SelfTuningModel.withoutRivals(model.layout()).size()];
  }

  public Choice choose(KeyState key, Event request, Action.Decide decide) {
    List<Offer> offers = load(key, request, decide, relative);
    UniformRandomProvider random = Seeds.forRequest(settings.seed(), request.key(), decide.id());
    ArmDistribution lottery = lottery(random);
    int arm = lottery.draw(random);
    double probability = Math.max(LEAST_PROBABILITY, Math.min(1, lottery.probability(arm)));
    return new Choice(offers.get(arm).arm(), probability, offers.get(arm).values());
  }

  /** What {@link #choose} would weigh. An expected reward is that of the signal's mean. */
  public Odds odds(KeyState key, Event request, Action.Decide decide) {
    List<Offer> offers = load(key, request, decide, false);
    double[] expected = new double[offers.size()];
    double[] signal = new double[payoff.entries()];
    for (int arm = 0; arm < expected.length; arm++) {
      for (int e = 0; e < signal.length; e++) {
        signal[e] = signals.mean(arm * signal.length + e);
      }
      double reward = rewards.get(model.designOf(key.posterior)).of(signal);
      expected[arm] = Double.isFinite(reward) ? reward : 0;
    }
    ArmDistribution lottery =
        lottery(Seeds.forRequest(settings.seed(), request.key(), decide.id()));
    return new Odds(
        offers.stream().map(Offer::arm).toList(),
        IntStream.range(0, offers.size()).mapToDouble(lottery::probability).toArray(),
        expected);
  }

  private List<Offer> load(
      KeyState key, Event request, Action.Decide decide, boolean asDifferences) {
    List<Offer> offers = decide.offers();
    if (offers.isEmpty()) {
      offers = new ArrayList<>(settings.arms().size());
      for (String arm : settings.arms()) {
        offers.add(new Offer(arm, request.values()));
      }
    }
    double[][] values = new double[offers.size()][];
    for (int i = 0; i < values.length; i++) {
      Offer offer = offers.get(i);
      values[i] = model.question(offer.values(), offer.arm());
      String objection = i > 0 && decide.offers().isEmpty() ? null : learner.objection(values[i]);
      if (objection != null) {
        throw new IllegalArgumentException(objection);
      }
    }
    signals.load(advance(key, request.time(), values[0]), values, asDifferences);
    return offers;
  }

  private double[] advance(KeyState key, long time, double[] values) {
    if (!key.times.started()) {
      return key.posterior;
    }
    long now = Math.max(time, key.times.clock());
    boolean counted = clock.step() == null;
    double steps =
        counted ? key.times.idleSteps() + 1.0 : Math.max(0, clock.steps(key.times.clock(), now));
    if (steps == 0) {
      return key.posterior;
    }
    System.arraycopy(key.posterior, 0, advanced, 0, advanced.length);
    learner.advance(
        advanced, steps, counted ? steps : clock.localSteps(key.times.clock(), now), values);
    return advanced;
  }

  private ArmDistribution lottery(UniformRandomProvider random) {
    Policy policy = settings.policy();
    ArmDistribution lottery =
        policy.kind() == Policy.Kind.UCB
            ? new ArmDistribution.Certain(UpperBound.choose(signals, payoff, policy.exploration()))
            : thompson.lottery(signals, random);
    return policy.epsilon() > 0
        ? new ArmDistribution.Blended(lottery, signals.arms(), policy.epsilon())
        : lottery;
  }
}
