package io.driftline.learner.glm;

import io.driftline.calendar.Holidays;
import io.driftline.component.Term;
import io.driftline.family.Update;
import io.driftline.filter.Packed;
import io.driftline.learner.Clock;
import io.driftline.learner.DynamicGlm;
import io.driftline.learner.Field;
import io.driftline.learner.HolidayFields;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.Response;
import io.driftline.learner.TimeFields;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The inside of a {@link DynamicGlm}: its responses and terms, laid out in one state. */
public final class GlmStructure implements Model {
  private static final long serialVersionUID = 1;

  final ResponseLayout[] layouts;
  final Block[] blocks;
  final Update update;
  final int size;
  final int batchSize;
  final long maxWait;

  /** The length of an event's values: the fields, and then the time fields or the arm. */
  final int width;

  private final Field[] fields;
  private final String[] arms;
  private final String[] names;
  private final Layout stateLayout;
  private final Clock clock;
  private final Holidays[] holidays;

  /** A {@code batchSize} of 0 learns event by event. */
  public GlmStructure(
      List<Response> responses,
      List<Term> terms,
      List<String> armNames,
      Update update,
      Clock clock,
      int batchSize,
      long maxWait) {
    this.update = update;
    this.batchSize = batchSize;
    this.maxWait = maxWait;
    this.clock = clock;
    StateAssembly parts =
        new StateAssembly(
            responses, terms, armNames, update, clock.mode() == Clock.Mode.CONTINUOUS);
    layouts = parts.layouts.toArray(ResponseLayout[]::new);
    blocks = parts.blocks.toArray(Block[]::new);
    fields = parts.fields.fields().toArray(Field[]::new);
    arms = armNames.toArray(String[]::new);
    names = parts.names.toArray(String[]::new);
    size = names.length;
    holidays = parts.holidays.toArray(Holidays[]::new);
    if (holidays.length > 0 && clock.step() == null) {
      throw new IllegalArgumentException(
          "holidays need a clock whose step is a length of time; give the builder the job's clock");
    }
    width = fields.length + parts.timeFields().size() + (arms.length == 0 ? 0 : 1);
    if (batchSize > 0) {
      parts.slots.add(MiniBatch.slot(parts, batchSize, update, armNames, width));
    }
    String families =
        parts.layouts.stream().map(ResponseLayout::meaning).collect(Collectors.joining(", "));
    stateLayout = new Layout("glm " + families, parts.identities, parts.slots);
  }

  @Override
  public List<Field> fields() {
    return List.of(fields);
  }

  @Override
  public Set<String> qualifiers() {
    return Arrays.stream(layouts)
        .flatMap(layout -> Arrays.stream(Response.Qualifier.values()).map(layout.response::field))
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  @Override
  public List<String> names() {
    return List.of(names);
  }

  @Override
  public Layout layout() {
    return stateLayout;
  }

  @Override
  public int responses() {
    return layouts[layouts.length - 1].next().entry();
  }

  @Override
  public int signals() {
    return layouts[layouts.length - 1].next().signal();
  }

  @Override
  public Learner newLearner() {
    return new GlmLearner(this);
  }

  @Override
  public @Nullable TimeFields newTimeFields() {
    if (!hasHolidays()) {
      return null;
    }
    return new JoinedTimeFields(
        Arrays.stream(holidays)
            .map(some -> new HolidayFields(some, clock))
            .toArray(TimeFields[]::new));
  }

  /** The clock that it was built for. Without holidays, only its mode matters. */
  public Clock clock() {
    return clock;
  }

  /** The fields that give the size of a measurement, and so add up when measurements do. */
  public Set<String> trialsAndExposures() {
    return Arrays.stream(layouts)
        .flatMapToInt(layout -> IntStream.of(layout.trials, layout.exposure))
        .filter(index -> index >= 0)
        .mapToObj(index -> fields[index].name())
        .collect(Collectors.toSet());
  }

  public boolean hasHolidays() {
    return holidays.length > 0;
  }

  /** A bandit's arms. If there are any, the values end with one more: the index of an arm. */
  public List<String> arms() {
    return List.of(arms);
  }

  /** Gives access to X, for one thread. */
  public DesignMatrix newDesign() {
    return new DesignMatrix(this);
  }

  /** Where the slots start. The first holds the steps since the last measurement. */
  int slots() {
    return Packed.length(size);
  }

  /** The index of the arm among the values, or -1 if there are no arms. */
  int armValue() {
    return arms.length == 0 ? -1 : fields.length;
  }
}
