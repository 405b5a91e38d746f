package io.driftline.flink;

import io.driftline.Internal;
import io.driftline.learner.Clock;
import io.driftline.learner.KeyState;
import io.driftline.learner.Layout;
import io.driftline.learner.Model;
import io.driftline.learner.Span;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * The format version and the layout of stored posteriors, which decide whether a job can restore
 * them. Savepoints hold this class's name, so it must never move.
 */
@Internal
public final class KeyStateSnapshot implements TypeSerializerSnapshot<KeyState> {
  private static final int VERSION = 1;

  private Layout layout;
  private String step;
  private final @Nullable Model model;
  private final boolean migrate;

  /** For Flink, which then calls {@link #readSnapshot}. */
  public KeyStateSnapshot() {
    this(new Layout("", List.of(), List.of()), "", null, false);
  }

  KeyStateSnapshot(Layout layout, String step, @Nullable Model model, boolean migrate) {
    this.layout = layout;
    this.step = step;
    this.model = model;
    this.migrate = migrate;
  }

  /** The clock's step, written alike for equal lengths: slopes and periods are counted in it. */
  public static String describe(Clock clock) {
    Span span = clock.step();
    if (span == null) {
      return "event";
    }
    for (Span.Unit unit :
        List.of(
            Span.Unit.YEAR,
            Span.Unit.MONTH,
            Span.Unit.DAY,
            Span.Unit.HOUR,
            Span.Unit.MINUTE,
            Span.Unit.SECOND)) {
      Span one = new Span(1, unit);
      if ((one.months() > 0) == (span.months() > 0) && span.millis() % one.millis() == 0) {
        return new Span(span.millis() / one.millis(), unit).toString();
      }
    }
    return span.toString();
  }

  @Override
  public int getCurrentVersion() {
    return VERSION;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    StringValue.writeString(step, out);
    StringValue.writeString(layout.meaning(), out);
    out.writeInt(layout.coefficients().size());
    for (String coefficient : layout.coefficients()) {
      StringValue.writeString(coefficient, out);
    }
    out.writeInt(layout.slots().size());
    for (Layout.Slot slot : layout.slots()) {
      StringValue.writeString(slot.name(), out);
      out.writeInt(slot.size());
    }
  }

  @Override
  public void readSnapshot(int version, DataInputView in, ClassLoader classLoader)
      throws IOException {
    if (version > VERSION) {
      throw new IOException(
          "the state has format "
              + version
              + ", from a later release of Driftline; this one reads up to "
              + VERSION);
    }
    step = StringValue.readString(in);
    String meaning = StringValue.readString(in);
    List<String> coefficients = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      coefficients.add(StringValue.readString(in));
    }
    List<Layout.Slot> slots = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      slots.add(new Layout.Slot(StringValue.readString(in), in.readInt()));
    }
    layout = new Layout(meaning, coefficients, slots);
  }

  @Override
  public TypeSerializer<KeyState> restoreSerializer() {
    return new KeyStateSerializer(layout, step, null, false);
  }

  /** Throws instead of answering "incompatible", since only an exception can say what differs. */
  @Override
  public TypeSerializerSchemaCompatibility<KeyState> resolveSchemaCompatibility(
      TypeSerializerSnapshot<KeyState> snapshot) {
    if (!(snapshot instanceof KeyStateSnapshot stored)) {
      return TypeSerializerSchemaCompatibility.incompatible();
    }
    if (!step.equals(stored.step)) {
      throw refusal(
          "clock.step was "
              + stored.step
              + " and is now "
              + step
              + ", and slopes and periods are counted in steps. Keep the step, or start without this state");
    }
    if (layout.equals(stored.layout)) {
      return TypeSerializerSchemaCompatibility.compatibleAsIs();
    }
    if (model != null && (migrate || model.carriesOver(stored.layout))) {
      return TypeSerializerSchemaCompatibility.compatibleAfterMigration();
    }
    String kept =
        layout.meaning().equals(stored.layout.meaning())
            ? "keep what matches by name and start the rest"
            : "go on all the same, with every key starting again";
    throw refusal(
        layout.differenceFrom(stored.layout)
            + ". Set state.migrate to true to "
            + kept
            + " from the prior");
  }

  // A restart would only meet the same state again.
  private static SuppressRestartsException refusal(String why) {
    return new SuppressRestartsException(
        new StateMismatchException("the stored state does not fit this job file: " + why));
  }
}
