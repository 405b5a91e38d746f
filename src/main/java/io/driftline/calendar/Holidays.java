package io.driftline.calendar;

import io.driftline.Internal;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A country's holidays and events of your own, such as {@code Holidays.of("US", "ca").around(1,
 * 1)}. Each holiday is an effect to be learnt, and so is each of its days before and after.
 * Immutable: each setting returns new holidays.
 */
public final class Holidays implements Serializable {
  /** No holidays. Start here for events of your own alone. */
  public static final Holidays NONE = new Holidays(null, List.of(), 0, 0);

  private static final long serialVersionUID = 1;

  /** Half of what a model may have. A dense covariance of so many takes 4 MB for each key. */
  private static final int MOST_EFFECTS = 1024;

  private final @Nullable CountryCalendar country;
  private final DatedEvent[] events;
  private final int before;
  private final int after;
  private final Effect[] effects;

  /** A day on which an effect, given by its index among the {@link #names}, applies. */
  @Internal
  public record Occurrence(long epochDay, int effect) {}

  /** The day that lies {@code offset} days after a holiday. */
  private record Effect(String holiday, int offset) implements Serializable {
    static final Comparator<Effect> ORDER =
        Comparator.comparing(Effect::holiday).thenComparingInt(Effect::offset);

    String name() {
      return "holiday_" + holiday + (offset > 0 ? "+" : "") + (offset == 0 ? "" : offset);
    }
  }

  private Holidays(
      @Nullable CountryCalendar country, List<DatedEvent> events, int before, int after) {
    this.country = country;
    this.events = events.stream().distinct().sorted(DatedEvent.ORDER).toArray(DatedEvent[]::new);
    this.before = before;
    this.after = after;
    effects = effects(withOwn(country == null ? List.of() : country.named()));
  }

  /**
   * The national holidays of a country, by its ISO 3166 code.
   *
   * @throws IllegalArgumentException if the country is unknown
   */
  public static Holidays of(String country) {
    return of(country, "");
  }

  /**
   * The same with those of a region, such as {@code of("DE", "by")}.
   *
   * @throws IllegalArgumentException if the country or the region is unknown
   */
  public static Holidays of(String country, String region) {
    return new Holidays(CountryCalendar.of(country, region), List.of(), 0, 0);
  }

  /** Gives each of so many days before and after every holiday an effect of its own. */
  public Holidays around(int daysBefore, int daysAfter) {
    if (Math.min(daysBefore, daysAfter) < 0
        || Math.max(daysBefore, daysAfter) > DatedEvent.WIDEST) {
      throw new IllegalArgumentException(
          "the days before and after must be from 0 to " + DatedEvent.WIDEST);
    }
    return new Holidays(country, List.of(events), daysBefore, daysAfter);
  }

  /** Adds an event of your own. All its dates share one effect. */
  public Holidays with(String name, Collection<LocalDate> dates) {
    return with(dates.stream().map(date -> new DatedEvent(name, date)).toList());
  }

  @Internal
  public Holidays with(List<DatedEvent> more) {
    return new Holidays(
        country, Stream.concat(Arrays.stream(events), more.stream()).toList(), before, after);
  }

  /** A name for each effect, such as holiday_christmas-1, holiday_christmas, holiday_new_year. */
  public List<String> names() {
    return Arrays.stream(effects).map(Effect::name).toList();
  }

  /** False for a day before or after a holiday. */
  @Internal
  public boolean isDayItself(int effect) {
    return effects[effect].offset == 0;
  }

  /** Every effect's days in one year, each once. Too slow to call for each event. */
  @Internal
  public List<Occurrence> occurrences(int year) {
    // Days before, after and in lieu reach into the neighbouring years.
    List<DatedEvent> near =
        withOwn(country == null ? List.of() : country.between(year - 1, year + 1)).stream()
            .filter(event -> Math.abs(event.date().getYear() - year) <= 1)
            .toList();
    Map<String, Set<LocalDate>> dates = new HashMap<>();
    near.forEach(e -> dates.computeIfAbsent(e.name(), name -> new HashSet<>()).add(e.date()));
    Set<Occurrence> found = new HashSet<>();
    for (DatedEvent event : near) {
      Set<LocalDate> own = Objects.requireNonNull(dates.get(event.name()));
      int last = reach(event.date(), 1, event.after(), own);
      for (int offset = -reach(event.date(), -1, event.before(), own); offset <= last; offset++) {
        LocalDate day = event.date().plusDays(offset);
        int effect = Arrays.binarySearch(effects, new Effect(event.name(), offset), Effect.ORDER);
        if (effect >= 0 && day.getYear() == year) {
          found.add(new Occurrence(day.toEpochDay(), effect));
        }
      }
    }
    return List.copyOf(found);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Holidays that
        && Objects.equals(country, that.country)
        && Arrays.equals(events, that.events)
        && before == that.before
        && after == that.after;
  }

  @Override
  public int hashCode() {
    return Objects.hash(country, Arrays.hashCode(events), before, after);
  }

  @Override
  public String toString() {
    return "Holidays" + names();
  }

  private List<DatedEvent> withOwn(List<DatedEvent> national) {
    List<DatedEvent> all = new ArrayList<>(national);
    all.addAll(List.of(events));
    all.replaceAll(event -> event.orAround(before, after));
    return all;
  }

  // A holiday of several days has its days before and after only outside of itself.
  private static int reach(LocalDate date, long direction, int most, Set<LocalDate> own) {
    int days = 0;
    while (days < most && !own.contains(date.plusDays(direction * (days + 1)))) {
      days++;
    }
    return days;
  }

  private static Effect[] effects(List<DatedEvent> events) {
    Set<Effect> all = new TreeSet<>(Effect.ORDER);
    for (DatedEvent event : events) {
      for (int offset = -event.before(); offset <= event.after(); offset++) {
        all.add(new Effect(event.name(), offset));
      }
    }
    if (all.size() > MOST_EFFECTS) {
      throw new IllegalArgumentException(
          "with their days before and after, the holidays have %s effects, and the most is %s;"
                  .formatted(all.size(), MOST_EFFECTS)
              + " give the dates of one kind of event the same name");
    }
    Set<String> names = new HashSet<>();
    for (Effect effect : all) {
      if (!names.add(effect.name())) {
        throw new IllegalArgumentException(
            effect.name() + " names both an event and a day beside another; rename the event");
      }
    }
    return all.toArray(Effect[]::new);
  }
}
