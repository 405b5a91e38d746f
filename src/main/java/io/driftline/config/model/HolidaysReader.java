package io.driftline.config.model;

import io.driftline.calendar.DatedEvent;
import io.driftline.calendar.Holidays;
import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import io.driftline.learner.HolidayFields;
import java.nio.file.Path;
import java.util.List;

/** {@code model.holidays}, and the same keys in a component. */
final class HolidaysReader {
  static final List<String> KEYS = List.of("country", "region", "file", "before", "after");

  private HolidaysReader() {}

  /** Gives {@link Holidays#NONE} if the setting is absent. A file is relative to the folder. */
  static Holidays read(Setting holidays, Clock clock, Path folder) {
    if (!holidays.present()) {
      return Holidays.NONE;
    }
    if (!holidays.isMap()) {
      throw holidays.expected("keys such as {country: US} or {file: events.csv}");
    }
    return readKeys(holidays.allow(KEYS.toArray(String[]::new)), clock, folder);
  }

  /** Reads {@link #KEYS} from a place that may have others too. */
  static Holidays readKeys(Setting holidays, Clock clock, Path folder) {
    holidays.build(() -> HolidayFields.requireStep(clock));
    Setting file = holidays.get("file");
    Holidays national = national(holidays.get("country"), holidays.get("region"));
    if (national.equals(Holidays.NONE) && !file.present()) {
      throw holidays.error("give a country such as US, a file of dated events, or both");
    }
    int before = holidays.get("before").integer(0, DatedEvent.WIDEST, 0);
    int after = holidays.get("after").integer(0, DatedEvent.WIDEST, 0);
    List<DatedEvent> own =
        file.present()
            ? file.build(() -> HolidayFile.read(folder.resolve(file.text())))
            : List.of();
    return holidays.build(() -> national.around(before, after).with(own));
  }

  // The country alone comes first, so that a refusal names the key that is wrong.
  private static Holidays national(Setting country, Setting region) {
    if (!country.present()) {
      if (region.present()) {
        throw region.error("a region needs a country");
      }
      return Holidays.NONE;
    }
    Holidays whole = country.build(() -> Holidays.of(country.text()));
    return region.present()
        ? region.build(() -> Holidays.of(country.text(), region.text()))
        : whole;
  }
}
