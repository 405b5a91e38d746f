package io.driftline.learner.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.driftline.bandit.BanditModel;
import io.driftline.bandit.Choice;
import io.driftline.bandit.Chooser;
import io.driftline.bandit.Odds;
import io.driftline.bandit.PosteriorMessage;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.config.JobFileException;
import io.driftline.family.Outcome;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Learner;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelfTuningModelTest {
  private static final String DEFAULT = "{response: {field: y}, fields: [x]}";

  /** One key of a bandit. */
  private static final class Key {
    final Job job;
    final Learner learner;
    final KeyState state;
    final Chooser chooser;
    double steps = 1;

    Key(String model, String arms) {
      job =
          JobFile.parse("clock: {step: event}\nmodel: " + model + "\nbandit: {arms: " + arms + "}");
      learner = job.model().newLearner();
      state = new KeyState(job.model().layout(), learner.start());
      chooser = new Chooser((BanditModel) job.model(), job.clock(), job.bandit());
    }

    /** The reward, the context, and the arm's index. */
    Outcome learn(double... values) {
      learner.advance(state.posterior, steps, steps, values);
      return learner.update(state.posterior, values, 1);
    }

    Odds odds(double x) {
      return chooser.odds(
          state, Event.of("k", 0, Double.NaN, x), new Action.Decide("r", List.of()));
    }

    Choice choose(int request, double x) {
      Action.Decide decide = new Action.Decide("r" + request, List.of());
      return chooser.choose(state, Event.of("k", 0, Double.NaN, x), decide);
    }
  }

  private static double click(Random random, double signal) {
    return random.nextDouble() < 1 / (1 + Math.exp(-signal)) ? 1 : 0;
  }

  @ParameterizedTest
  @CsvSource({"1e6,0", "1e-9,0", "-30,2000"})
  void theContextsUnitsChangeNothing(double factor, double origin) {
    Key plain = new Key(DEFAULT, "[a, b]");
    Key scaled = new Key(DEFAULT, "[a, b]");
    Random random = new Random(1);
    for (int i = 0; i < 4000; i++) {
      double x = random.nextGaussian();
      double y = click(random, i % 2 * x);
      plain.learn(y, x, i % 2);
      scaled.learn(y, origin + factor * x, i % 2);
    }
    assertThat(scaled.odds(origin + factor * 0.1).probabilities())
        .containsExactly(plain.odds(0.1).probabilities(), within(1e-5));
    assertThat(scaled.odds(origin + factor * 2).expected())
        .containsExactly(new double[] {0.5, 0.88}, within(0.08));
  }

  @ParameterizedTest
  @CsvSource({
    "noise,1e-4,1",
    "noise,3e-3,1",
    "discount,0.2,1",
    "noise,3e-3,86400",
    "noise,3e-3,1e-3"
  })
  void followsARandomWalkAlmostAsAFilterThatKnowsItsSpeed(
      String setting, double noise, double steps) {
    Key key =
        new Key(
            "{response: {field: y, variance: 1}, components: [{type: trend, order: 1, per-arm: true, %s: auto}]}"
                .formatted(setting),
            "[a]");
    key.steps = steps;
    Random random = new Random(2);
    double level = 0;
    double mean = 0;
    double variance = 1e6;
    double ownMisses = 0;
    double bestMisses = 0;
    for (int i = 0; i < 40_000; i++) {
      level += Math.sqrt(noise) * random.nextGaussian();
      double y = level + random.nextGaussian();
      key.learn(y, 0);
      variance = (variance + noise) / (variance + noise + 1);
      mean += variance * (y - mean);
      if (i > 10_000) {
        ownMisses += Math.pow(key.state.posterior[0] - level, 2);
        bestMisses += Math.pow(mean - level, 2);
      }
    }
    assertThat(ownMisses / bestMisses).isBetween(0.95, 1.3);
  }

  @Test
  void aWorldThatHasLongStoodStillIsFollowedSoonAfterItChanges() {
    Key key = new Key(DEFAULT, "[a, b]");
    Random random = new Random(3);
    for (int i = 0; i < 20_200; i++) {
      key.learn(click(random, (i < 20_000) == (i % 2 == 0) ? 1 : -1), 0, i % 2);
    }
    assertThat(key.odds(0).probabilities()[1]).isGreaterThan(0.95);
  }

  @Test
  void armsAreChosenAsOftenAsTheirProbabilitiesSay() {
    Key key = new Key(DEFAULT, "[a, b, c, d, e]");
    Random random = new Random(4);
    for (int i = 0; i < 100; i++) {
      key.learn(click(random, 0), random.nextGaussian(), i % 5);
    }
    // Weighted by 1 / p, the choices of an arm that is ever likely must add up to the requests.
    int requests = 20_000;
    double[] weights = new double[5];
    int[] counts = new int[5];
    for (int i = 0; i < requests; i++) {
      Choice choice = key.choose(i, 0.3);
      weights[choice.arm().charAt(0) - 'a'] += 1 / choice.probability() / requests;
      counts[choice.arm().charAt(0) - 'a']++;
    }
    int likely = 0;
    for (int arm = 0; arm < 5; arm++) {
      if (counts[arm] > requests / 20) {
        assertThat(weights[arm]).isCloseTo(1, within(4 / Math.sqrt(counts[arm])));
        likely++;
      }
    }
    assertThat(likely).isGreaterThan(1);
  }

  @Test
  void theZerosBeforeAFirstSaleStillCount() {
    Key key = new Key(DEFAULT, "[a, b]");
    for (int i = 0; i < 99; i++) {
      key.learn(0, 0, i % 2);
    }
    assertThat(key.odds(0).expected()[1]).isStrictlyBetween(0.0, 0.1);

    key.learn(5000, 0, 1);

    assertThat(key.odds(0).expected()).containsExactly(new double[] {0, 5000 / 50.0}, within(25.0));
  }

  @ParameterizedTest
  @CsvSource({"1e9,0", "1e9,1", "1e9,2", "-1e4,8", "1e9,50", "-1e80,50", "1e300,50"})
  void oneStrayContextDoesNotBlindAKey(double stray, int place) {
    Key key = new Key(DEFAULT, "[a, b]");
    Random random = new Random(5);
    for (int i = 0; i < 3000; i++) {
      double x = i == place ? stray : random.nextGaussian();
      key.learn(click(random, i % 2 == 0 ? x : -x), x, i % 2);
    }
    assertThat(key.odds(1).expected()).containsExactly(new double[] {0.73, 0.27}, within(0.08));
  }

  @Test
  void oneStrayRewardAmongClicksCountsAsAClick() {
    Key stray = new Key(DEFAULT, "[a, b]");
    Key clean = new Key(DEFAULT, "[a, b]");
    for (int i = 0; i < 600; i++) {
      double y = i % 3 == 0 ? 1 : 0;
      clean.learn(y, 0, i % 2);
      stray.learn(i == 450 ? 1e9 : y, 0, i % 2);
    }
    assertThat(stray.odds(0).expected()).isEqualTo(clean.odds(0).expected());
  }

  @Test
  void aRewardOfNoWeightIsOnlyAStep() {
    String model = "{response: {field: y, family: bernoulli, weight: w}}";
    Key weighted = new Key(model, "[a]");
    Key sparse = new Key(model, "[a]");
    sparse.steps = 2;
    for (int i = 0; i < 300; i++) {
      weighted.learn(1, 0, 0);
      weighted.learn(i / 100 % 2, 1, 0);
      sparse.learn(i / 100 % 2, 1, 0);
    }
    assertThat(weighted.state.posterior).containsExactly(sparse.state.posterior, within(1e-6));
  }

  @Test
  void anUpdateThatFailsChangesNothing() {
    Key key = new Key(DEFAULT, "[a, b]");
    for (int i = 0; i < 10; i++) {
      key.learn(i, i * i, i % 2);
    }
    double[] before = key.state.posterior.clone();

    assertThat(key.learner.update(key.state.posterior, new double[] {1, 1e300, 0}, 1))
        .isEqualTo(Outcome.FAILED);
    assertThat(key.state.posterior).isEqualTo(before);
  }

  @Test
  void aPublishedPosteriorLeavesTheRivalsOut() {
    Key key = new Key(DEFAULT, "[a, b, c, d, e, f]");
    key.learn(1, 1, 0);
    String message =
        new String(PosteriorMessage.write("k", key.state, key.job.model(), key.job.bandit()));

    assertThat(message.replaceAll(".*\"memory\"", "").split(",")).hasSizeLessThan(30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {response: {field: y}, seasons: [7]}      | seasons
          {response: {field: y, weight: w}}         | name its family
          {fields: [x]}                             | the reward's field
          {type: rls, response: {field: y}}         | of type auto or glm
          {response: {field: y}, fields: [y]}       | 'y'
          """)
  void aModelThatABanditCannotUseIsNamed(String model, String message) {
    assertThatThrownBy(() -> new Key(model, "[a]"))
        .isInstanceOf(JobFileException.class)
        .hasMessageContaining(message);
  }
}
