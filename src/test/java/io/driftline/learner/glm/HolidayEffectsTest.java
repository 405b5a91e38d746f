package io.driftline.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.driftline.calendar.Holidays;
import io.driftline.component.Term;
import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.family.Families;
import io.driftline.learner.Clock;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.KeyState;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.History;
import io.driftline.monitor.Interval;
import io.driftline.monitor.Listener;
import io.driftline.monitor.Tracker;
import io.driftline.monitor.TrackerOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds holidays to a regression on the same days, marked by hand. */
class HolidayEffectsTest {
  private static final long DAY = 86_400_000;
  private static final List<Integer> FAIRS = List.of(10, 25, 42, 63);
  private static final String HOLIDAYS = "{type: holidays, file: fairs.csv, after: 1}";
  private static final String BY_HAND = "{type: regression, fields: [fair, next]}";
  private static final String PRICE = "{type: regression, fields: [price]}";

  @TempDir Path folder;

  private static final class Run implements Listener, History {
    final List<Double> numbers = new ArrayList<>();
    final Map<Long, List<Double>> predictions = new TreeMap<>();
    final Map<Long, double[]> history = new HashMap<>();
    final Tracker tracker;
    final KeyState key;
    final boolean byHand;

    Run(Job job) {
      TrackerOptions options =
          new TrackerOptions(true, true, true, true, true, null, false, null, this, false);
      tracker = new Tracker(job.model(), job.clock(), job.monitor(), options, this);
      key = tracker.start();
      byHand = job.model().fields().size() == 4;
      Random random = new Random(1);
      for (int day = 0; day < 60; day++) {
        send(day, random.nextInt(10) + (FAIRS.contains(day) ? 20 : 0), day < 59 ? day % 3 : 1);
      }
    }

    void send(int day, double y, double price) {
      double fair = FAIRS.contains(day) ? 1 : 0;
      double next = FAIRS.contains(day - 1) ? 1 : 0;
      double[] values = byHand ? new double[] {y, fair, next, price} : new double[] {y, price};
      tracker.onEvent(key, Event.of("a", day * DAY, values));
    }

    Run finish() {
      tracker.finish("a", key);
      return this;
    }

    @Override
    public void estimate(Estimate estimate) {
      DoubleStream.of(estimate.mean()).forEach(numbers::add);
      DoubleStream.of(estimate.variance()).forEach(numbers::add);
    }

    @Override
    public void smoothed(Estimate estimate) {
      estimate(estimate);
    }

    @Override
    public void interval(Interval i) {
      predictions.put(i.time() / DAY, List.of(i.mean()[0], i.lower()[0], i.upper()[0]));
    }

    @Override
    public void forecast(Forecast f) {
      predictions.put(f.time() / DAY, List.of(f.mean()[0], f.lower()[0], f.upper()[0]));
    }

    @Override
    public double[] get(long index) {
      return history.get(index);
    }

    @Override
    public void put(long index, double[] entry) {
      history.put(index, entry);
    }

    @Override
    public void clear() {
      history.clear();
    }
  }

  @BeforeEach
  void writeFairs() throws IOException {
    List<String> rows = new ArrayList<>(List.of("date,name"));
    FAIRS.forEach(day -> rows.add(LocalDate.ofEpochDay(day) + ",fair"));
    Files.write(folder.resolve("fairs.csv"), rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          poisson  | {type: trend, order: 2}     | ''                    | ''
          gaussian | {type: trend}               | ', noise: 0.1'        | ''
          poisson  | {type: trend}               | ', prior: {mean: 1}'  | ''
          poisson  | {type: trend, noise: auto}  | ''                    | ''
          poisson  | {type: trend}               | ', noise: auto'       | ''
          poisson  | {type: trend}               | ''                    | ', batch: {size: 7}'
          poisson  | {type: trend}, {type: lags} | ''                    | ''
          """)
  void eventsAndSmoothingGiveTheSameNumbers(String family, String first, String keys, String more) {
    String model = "{response: {field: y, family: %s}, components: [%s, %s, " + PRICE + "]%s}";
    Run holidays =
        new Run(job(model.formatted(family, first, HOLIDAYS.replace("}", keys + "}"), more), "{}"));
    Run byHand =
        new Run(job(model.formatted(family, first, BY_HAND.replace("}", keys + "}"), more), "{}"));

    assertThat(holidays.finish().numbers).isNotEmpty().isEqualTo(byHand.finish().numbers);
    assertThat(holidays.predictions).hasSize(60).isEqualTo(byHand.predictions);
  }

  @ParameterizedTest
  @CsvSource({"{horizon: 6}, 0", "{heartbeat: 1d}, 66"})
  void forecastsAndTicksEqualQuestionsThatMarkTheDays(String monitor, long until) {
    Run holidays = new Run(job(poisson(HOLIDAYS), monitor));
    holidays.tracker.onTime("a", holidays.key, until * DAY + 1);
    Run byHand = new Run(job(poisson(BY_HAND), "{}"));
    for (int day = 60; day < 66; day++) {
      byHand.send(day, Double.NaN, 1);
    }

    assertThat(holidays.finish().predictions).hasSize(66).isEqualTo(byHand.predictions);
    assertThat(holidays.predictions.get(63L).get(0))
        .isGreaterThan(3 * holidays.predictions.get(62L).get(0));
  }

  @Test
  void twoComponentsEachReadTheirOwnDays() {
    String never = "{type: holidays, country: DJ_STOXX, prior: {variance: 0}}, ";

    Run two = new Run(job(poisson(never + HOLIDAYS), "{}"));
    Run byHand = new Run(job(poisson(BY_HAND), "{}"));

    for (long day = 0; day < 60; day++) {
      assertThat(two.predictions.get(day).get(0))
          .isCloseTo(byHand.predictions.get(day).get(0), within(1e-9));
    }
  }

  @Test
  void theModelsOwnKeyIsALastComponent() {
    String model = "{response: {field: y}, components: [{type: trend, noise: auto}, " + PRICE;
    Job component = job(model + ", " + HOLIDAYS + "]}", "{}");
    Job shorthand = job(model + "], holidays: {file: fairs.csv, after: 1}}", "{}");

    assertThat(shorthand.model().names())
        .containsExactly("level", "price", "holiday_fair", "holiday_fair+1");
    assertThat(new Run(shorthand).numbers).isEqualTo(new Run(component).numbers);
  }

  @Test
  void aMigrationToMoreHolidaysKeepsTheOthers() throws IOException {
    Job earlier = job(poisson(HOLIDAYS), "{}");
    KeyState key = new Run(earlier).key;
    Path file = folder.resolve("fairs.csv");
    Files.writeString(file, Files.readString(file) + "1971-01-01,fair\n");
    assertThat(job(poisson(HOLIDAYS), "{}").model().layout()).isEqualTo(key.layout);

    Files.writeString(file, Files.readString(file) + "1971-02-01,bazaar,\n");
    Model later = job(poisson(HOLIDAYS), "{}").model();
    double[] moved = key.migrate(later.layout(), later.newLearner().start()).posterior;

    double[] old = key.posterior;
    assertThat(later.names()).startsWith("level", "holiday_bazaar", "holiday_bazaar+1");
    assertThat(moved).startsWith(old[0], 0, 0, old[1], old[2], old[3]);
    assertThat(old[1]).isGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource({"''", "', batch: {size: 1}'"})
  void aLearnerDrivenByHandSeesOrdinaryDays(String more) {
    String model = "{response: {field: y, family: poisson}, components: [{type: trend}%s]%s}";
    Learner with = job(model.formatted(", " + HOLIDAYS, more), "{}").model().newLearner();
    Learner without = job(model.formatted("", more), "{}").model().newLearner();
    double[] state = with.start();
    double[] plain = without.start();
    for (double y : new double[] {4, 9, 2}) {
      with.update(state, new double[] {y}, 1);
      without.update(plain, new double[] {y}, 1);
    }

    assertThat(Arrays.copyOf(state, 3))
        .containsExactly(new double[] {plain[0], 0, 0}, within(1e-12));
  }

  @Test
  void aModelBuiltInJavaNeedsTheJobsClock() {
    DynamicGlm.Builder builder =
        DynamicGlm.builder()
            .response("y", Families.poisson())
            .add(Term.holidays(Holidays.of("US")));
    assertThatIllegalArgumentException()
        .isThrownBy(builder::build)
        .withMessageContaining("give the builder the job's clock");

    Model daily = builder.clock(Clock.grid("1d")).build();
    assertThat(JobFile.parse("clock: {step: 1d}", daily).model()).isSameAs(daily);
    assertThatThrownBy(() -> JobFile.parse("clock: {step: 1d, zone: Asia/Tokyo}", daily))
        .hasMessageContaining("another step or zone");
  }

  private static String poisson(String days) {
    return "{response: {field: y, family: poisson}, components: [{type: trend}, %s, %s]}"
        .formatted(days, PRICE);
  }

  private Job job(String model, String monitor) {
    String text = "{clock: {step: 1d}, model: %s, monitor: %s}".formatted(model, monitor);
    return JobFile.parse(text, folder.resolve("job.yaml"), JobFile.Overrides.NONE, Map.of());
  }
}
