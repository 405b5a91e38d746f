package io.driftline.calendar;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.ManagerParameters;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The holidays of a country, from Jollyday's rules.
 *
 * @param region empty for the whole country; a part of a region is written {@code by/mu}
 */
record CountryCalendar(String country, String region) implements Serializable {
  /**
   * The one name of all days off in lieu. A shop follows 25 December and an office the Friday
   * before, so the two need separate effects, and each holiday alone moves too seldom to be learnt.
   */
  private static final String OBSERVED = "observed";

  // Names are stored with the state, so they come from fixed years. The rules end in 2052.
  private static final int FIRST_NAMED_YEAR = 1970;
  private static final int LAST_NAMED_YEAR = 2060;

  /** Refuses an unknown region, for which Jollyday would silently give the national list. */
  static CountryCalendar of(String country, String region) {
    List<String> countries =
        HolidayManager.getSupportedCalendarCodes().stream()
            .map(code -> code.toUpperCase(Locale.ROOT))
            .sorted()
            .toList();
    String code = country.toUpperCase(Locale.ROOT);
    if (!countries.contains(code)) {
      throw new IllegalArgumentException(
          "no holidays are known for '%s'; list its dates in a file, or give one of the codes %s"
              .formatted(country, String.join(", ", countries)));
    }
    CountryCalendar calendar = new CountryCalendar(code, lower(region));
    Map<String, String> regions = new TreeMap<>();
    addRegions(calendar.manager().getCalendarHierarchy(), "", regions);
    if (region.isEmpty() || regions.containsKey(calendar.region)) {
      return calendar;
    }
    String choices =
        regions.entrySet().stream()
            .map(entry -> entry.getKey() + " (" + entry.getValue() + ")")
            .collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        "unknown region '%s' of %s; %s"
            .formatted(
                region,
                code,
                regions.isEmpty()
                    ? "it has none, so leave this out"
                    : "the choices are " + choices));
  }

  /** Dates enough to show every name that gets an effect. */
  List<DatedEvent> named() {
    return between(FIRST_NAMED_YEAR, LAST_NAMED_YEAR);
  }

  /** The holidays of these years, both included, and the days off that stand in for them. */
  List<DatedEvent> between(int firstYear, int lastYear) {
    HolidayManager manager = manager();
    List<DatedEvent> events = new ArrayList<>();
    for (Holiday holiday :
        IntStream.rangeClosed(firstYear, lastYear)
            .mapToObj(year -> holidays(manager, year))
            .flatMap(Set::stream)
            .toList()) {
      events.add(new DatedEvent(name(holiday), holiday.getActualDate()));
      if (!holiday.getDate().equals(holiday.getActualDate())) {
        events.add(new DatedEvent(OBSERVED, holiday.getDate(), 0, 0));
      }
    }
    return events;
  }

  private Set<Holiday> holidays(HolidayManager manager, int year) {
    try {
      return manager.getHolidays(
          Year.of(year), region.isEmpty() ? new String[0] : region.split("/", -1));
    } catch (DateTimeException beyondTables) {
      // Java's Islamic calendar covers 1883 to 2173, and a stray time must not stop a job.
      return Set.of();
    }
  }

  private HolidayManager manager() {
    return HolidayManager.getInstance(ManagerParameters.create(lower(country)));
  }

  // The key, such as christian.GOOD_FRIDAY; a description would follow the locale.
  private static String name(Holiday holiday) {
    String key = holiday.getPropertiesKey();
    return key.isBlank() ? "unnamed" : lower(key.substring(key.lastIndexOf('.') + 1).strip());
  }

  private static void addRegions(CalendarHierarchy parent, String path, Map<String, String> all) {
    for (CalendarHierarchy child : parent.getChildren().values()) {
      String code = path + lower(child.getId());
      all.put(code, child.getDescription(Locale.ROOT));
      addRegions(child, code + "/", all);
    }
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
