package io.driftline.component;

import io.driftline.Internal;
import io.driftline.calendar.Holidays;
import io.driftline.filter.Column;
import java.util.List;

/**
 * A regression on the holidays in the step being predicted. Their values come from the time, in one
 * run that starts at the only index in {@link Place#inputs}.
 */
@Internal
public final class HolidayEffects implements Component {
  private static final long serialVersionUID = 1;

  private final Holidays holidays;
  private final int size;

  public HolidayEffects(Holidays holidays) {
    this.holidays = holidays;
    size = holidays.names().size();
    if (size == 0) {
      throw new IllegalArgumentException("holidays need a country or at least one dated event");
    }
  }

  public Holidays holidays() {
    return holidays;
  }

  @Override
  public List<String> names() {
    return holidays.names();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String meaning(int coefficient) {
    return "holiday";
  }

  @Override
  public boolean still() {
    return true;
  }

  @Override
  public void design(Place place, double[] state, double[] values, Column column) {
    int first = place.inputs()[0];
    // A learner that is driven by hand has no time, and so takes every day as an ordinary one.
    int given = Math.min(size, values.length - first);
    for (int i = 0; i < given; i++) {
      column.add(place.at() + i, values[first + i]);
    }
  }
}
