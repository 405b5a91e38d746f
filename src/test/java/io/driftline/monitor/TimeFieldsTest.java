package io.driftline.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.KeyState;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.TimeFields;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a learner is given when its model has one time field, the number of the day. */
class TimeFieldsTest {
  private static final long DAY = 86_400_000;
  private static final Job JOB =
      JobFile.parse(
          """
          clock: {step: 1d}
          monitor: {heartbeat: 1d, horizon: 2}
          model: {response: {field: y}, components: [{type: lags}, {type: regression, fields: x}]}
          """);

  private final List<String> calls = new ArrayList<>();
  private final Tracker tracker =
      new Tracker(
          new Watched(JOB.model(), calls),
          JOB.clock(),
          JOB.monitor(),
          TrackerOptions.DEFAULTS,
          new Listener() {});
  private final KeyState key = tracker.onEvent(tracker.start(), Event.of("a", 10 * DAY, 1, 5));

  private record DayNumber(int size) implements TimeFields {
    @Override
    public void fill(long time, double[] values, int at) {
      values[at] = (double) time / DAY;
    }
  }

  private record Watched(Model model, List<String> calls) implements Model {
    @Override
    public List<Field> fields() {
      return model.fields();
    }

    @Override
    public List<String> names() {
      return model.names();
    }

    @Override
    public Layout layout() {
      return model.layout();
    }

    @Override
    public TimeFields newTimeFields() {
      return new DayNumber(1);
    }

    @Override
    public Learner newLearner() {
      Learner learner = model.newLearner();
      return (Learner)
          Proxy.newProxyInstance(
              Learner.class.getClassLoader(),
              new Class<?>[] {Learner.class},
              (proxy, method, arguments) -> {
                for (Object argument : arguments == null ? new Object[0] : arguments) {
                  if (argument instanceof double[] values
                      && values.length <= 3
                      && !method.getName().equals("estimate")) {
                    calls.add(method.getName() + Arrays.toString(values));
                  }
                }
                return method.invoke(learner, arguments);
              });
    }
  }

  @Test
  void aTickAndAnEventEachGetTheirOwn() {
    calls.clear();
    tracker.onEvent(key, Event.of("a", 12 * DAY + DAY / 2, 2, 6));

    assertThat(calls)
        .containsExactly(
            "objection[2.0, 6.0]",
            "advance[NaN, 5.0, 11.0]",
            "predict[NaN, 5.0, 11.0]",
            "advance[2.0, 6.0, 12.5]",
            "predict[2.0, 6.0, 12.5]",
            "update[2.0, 6.0, 12.5]");
  }

  @Test
  void aLateEventKeepsItsOwnTime() {
    tracker.onEvent(key, Event.of("a", 7 * DAY, 2, 6));

    assertThat(calls).endsWith("predict[2.0, 6.0, 7.0]", "update[2.0, 6.0, 7.0]");
  }

  @Test
  void aForecastPassesThroughEachStep() {
    calls.clear();
    tracker.finish("a", key);

    assertThat(calls)
        .containsExactly(
            "advance[NaN, 5.0, 11.0]",
            "predict[NaN, 5.0, 11.0]",
            "skip[NaN, 5.0, 11.0]",
            "advance[NaN, 5.0, 12.0]",
            "predict[NaN, 5.0, 12.0]");
  }

  @Test
  void anInterventionGetsItsTime() {
    Action shift = new Action.Intervene(1, 1);
    tracker.onEvent(key, new Event("a", 11 * DAY, new double[0], shift, "", 0));

    assertThat(calls).endsWith("intervene[NaN, 5.0, 11.0]");
  }
}
