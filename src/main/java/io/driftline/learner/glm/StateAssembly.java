package io.driftline.learner.glm;

import io.driftline.calendar.Holidays;
import io.driftline.component.Component;
import io.driftline.component.Drift;
import io.driftline.component.HolidayEffects;
import io.driftline.component.Input;
import io.driftline.component.Lags;
import io.driftline.component.Place;
import io.driftline.component.Term;
import io.driftline.family.Update;
import io.driftline.filter.Packed;
import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Model;
import io.driftline.learner.Response;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Lays the responses and terms of a dynamic GLM out in its values, its signal and its state. */
final class StateAssembly {
  final FieldTable fields = new FieldTable();
  final List<ResponseLayout> layouts = new ArrayList<>();
  final List<Block> blocks = new ArrayList<>();
  final List<String> names = new ArrayList<>();
  final List<String> identities = new ArrayList<>();
  final List<Layout.Slot> slots = new ArrayList<>();

  /** Those whose time fields follow the fields, in this order. */
  final List<Holidays> holidays = new ArrayList<>();

  private final List<Target> targets = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();
  private final boolean continuous;
  private final Drift usualDrift;

  /** One entry of the signal, as terms name it. */
  private record Target(ResponseLayout layout, int signal) {
    String own() {
      return layout.family.signals().get(signal);
    }

    String full() {
      return layout.response.name + "." + own();
    }

    boolean answersTo(String name) {
      return name.equals(own())
          || name.equals(full())
          || (name.equals(layout.response.name) && layout.locates(signal));
    }
  }

  private record Link(Target target, Component reading) {}

  private record Copy(Term.Settings term, int arm, List<Link> links, String prefix, String suffix) {
    int size() {
      return term.component().size();
    }
  }

  StateAssembly(
      List<Response> responses,
      List<Term> terms,
      List<String> arms,
      Update update,
      boolean continuous) {
    this.continuous = continuous;
    // How fast a bandit's arms change cannot be guessed from its clock.
    usualDrift = new Drift.Relative(arms.isEmpty() ? 1 : 0);
    slots.add(new Layout.Slot("steps since a measurement", 1));
    addResponses(responses, update);
    List<Copy> copies = new ArrayList<>();
    terms.forEach(term -> copies.addAll(copies(term.settings(), arms)));
    long k = copies.stream().mapToLong(Copy::size).sum();
    if (k > Model.MAX_COEFFICIENTS) {
      throw new IllegalArgumentException(
          "the model has " + k + " coefficients; the most is " + Model.MAX_COEFFICIENTS);
    }
    // Time fields come after all the input's fields, so those are counted first.
    copies.forEach(copy -> copy.links.forEach(link -> fieldIndexes(link.reading)));
    int memory = Packed.length((int) k) + slots.stream().mapToInt(Layout.Slot::size).sum();
    for (Copy copy : copies) {
      memory += addBlock(copy, memory);
    }
    for (Target target : targets) {
      if (copies.stream().flatMap(c -> c.links.stream()).noneMatch(l -> l.target.equals(target))) {
        throw new IllegalArgumentException(
            "no component feeds '%s'; add one with feeds: %s"
                .formatted(target.full(), label(target)));
      }
    }
  }

  /** The names of the time fields. */
  List<String> timeFields() {
    return holidays.stream().flatMap(some -> some.names().stream()).toList();
  }

  private void addResponses(List<Response> responses, Update update) {
    responses.forEach(response -> response.fields().forEach(fields::addResponse));
    if (responses.stream().map(response -> response.name).distinct().count() < responses.size()) {
      throw new IllegalArgumentException("each response needs a name of its own");
    }
    ResponseLayout.Start start = new ResponseLayout.Start(0, 0, 0, 1);
    for (Response response : responses) {
      ResponseLayout layout = new ResponseLayout(response, update, start, fields);
      layouts.add(layout);
      if (layout.memorySize > 0) {
        slots.add(new Layout.Slot("variance of response " + layouts.size(), layout.memorySize));
      }
      IntStream.range(0, layout.signals).forEach(i -> targets.add(new Target(layout, i)));
      start = layout.next();
    }
  }

  private List<Copy> copies(Term.Settings term, List<String> arms) {
    if (term.perArm() && arms.isEmpty()) {
      throw new IllegalArgumentException("a per-arm component needs a bandit with arms");
    }
    if (term.component() instanceof HolidayEffects && !arms.isEmpty()) {
      throw new IllegalArgumentException("a bandit cannot have holidays");
    }
    List<Link> links = links(term);
    List<List<Link>> groups =
        term.shared() ? List.of(links) : links.stream().map(List::of).toList();
    String name = term.name().isEmpty() ? "" : term.name() + ".";
    List<Copy> copies = new ArrayList<>();
    for (List<Link> group : groups) {
      boolean plain = targets.size() == 1 || term.shared();
      String prefix = plain ? name : label(group.get(0).target) + "." + name;
      if (!term.perArm()) {
        copies.add(new Copy(term, Block.ALL_ARMS, group, prefix, ""));
      }
      for (int arm = 0; term.perArm() && arm < arms.size(); arm++) {
        copies.add(new Copy(term, arm, group, prefix, "[" + arms.get(arm) + "]"));
      }
    }
    return copies;
  }

  private List<Link> links(Term.Settings term) {
    if (term.feeds().isEmpty()) {
      return targets.stream()
          .filter(target -> target.layout.locates(target.signal))
          .map(target -> new Link(target, term.component()))
          .toList();
    }
    List<Link> links = new ArrayList<>();
    for (Term.Feed feed : term.feeds()) {
      List<Target> named = targets.stream().filter(t -> t.answersTo(feed.target())).toList();
      if (named.isEmpty()) {
        throw new IllegalArgumentException(
            "there is no response or signal '%s' to feed; there are %s"
                .formatted(
                    feed.target(), String.join(", ", targets.stream().map(this::label).toList())));
      }
      named.forEach(target -> links.add(new Link(target, feed.reading())));
    }
    if (links.stream().map(Link::target).distinct().count() < links.size()) {
      throw new IllegalArgumentException("a component feeds the same signal twice");
    }
    return links;
  }

  private String label(Target target) {
    if (layouts.size() == 1) {
      return target.own();
    }
    return target.layout.signals == 1 ? target.layout.response.name : target.full();
  }

  /** Returns the length of the block's memory. */
  private int addBlock(Copy copy, int memory) {
    int at = names.size();
    List<Block.Reading> readings = new ArrayList<>();
    for (Link link : copy.links) {
      Component component = link.reading.onClock(continuous);
      int[] inputs =
          component instanceof HolidayEffects effects
              ? new int[] {firstTimeField(effects.holidays())}
              : fieldIndexes(component);
      readings.add(
          new Block.Reading(
              link.target.layout, link.target.signal, component, new Place(at, memory, inputs)));
    }
    Drift drift = copy.term.drift();
    Block block =
        new Block(copy.term, drift == null ? usualDrift : drift, copy.arm, List.copyOf(readings));
    blocks.add(block);
    List<String> own = block.component().names();
    for (int i = 0; i < own.size(); i++) {
      String name = unique(copy.prefix + own.get(i), copy.suffix);
      names.add(name);
      identities.add(name + " (" + block.component().meaning(i) + ")");
    }
    int length = block.component().initialMemory().length;
    if (length > 0) {
      slots.add(new Layout.Slot("memory of " + identities.get(at), length));
    }
    return length;
  }

  private int[] fieldIndexes(Component component) {
    return component.inputs().stream().mapToInt(input -> index(component, input)).toArray();
  }

  private int firstTimeField(Holidays some) {
    if (!holidays.contains(some)) {
      holidays.add(some);
    }
    List<Holidays> earlier = holidays.subList(0, holidays.indexOf(some));
    return fields.fields().size() + earlier.stream().mapToInt(each -> each.names().size()).sum();
  }

  private int index(Component component, Input input) {
    if (component instanceof Lags) {
      return fields.response(input.field());
    }
    return fields.add(
        input.levels().isEmpty()
            ? Field.number(input.field())
            : Field.category(input.field(), input.levels()));
  }

  private String unique(String stem, String suffix) {
    String name = stem + suffix;
    for (int repeat = 2; !taken.add(name); repeat++) {
      name = stem + "#" + repeat + suffix;
    }
    return name;
  }
}
