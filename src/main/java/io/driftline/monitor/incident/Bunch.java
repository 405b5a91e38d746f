package io.driftline.monitor.incident;

import io.driftline.monitor.Incident;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * One alert, or a summary of any number. The order in which they are added makes no difference.
 *
 * @param first the record with which the earliest opened
 * @param summed the fields over which its keys are totals
 * @param last the time of the latest
 * @param largestError in the data's units
 */
record Bunch(
    Incident first,
    Scope scope,
    List<String> summed,
    int count,
    long last,
    double largestError,
    List<Example> gravest) {
  static final Comparator<Bunch> EARLIEST_FIRST =
      Comparator.<Bunch>comparingLong(bunch -> bunch.first.time())
          .thenComparing(bunch -> bunch.first.key())
          .thenComparing(bunch -> bunch.first.id());

  private static final int EXAMPLES = 5;
  private static final Comparator<Example> GRAVEST_FIRST =
      Comparator.comparingDouble(Example::gravity).reversed().thenComparing(Example::key);

  record Example(String key, double gravity) {}

  static Bunch of(Incident opening, double gravity) {
    Scope scope = Scope.of(opening.key());
    return new Bunch(
        opening,
        scope,
        scope.summed(),
        1,
        opening.time(),
        KeyReport.error(opening),
        List.of(new Example(opening.key(), gravity)));
  }

  Bunch plus(Bunch other) {
    if (EARLIEST_FIRST.compare(this, other) > 0) {
      return other.plus(this);
    }
    List<Example> kept = new ArrayList<>(EXAMPLES);
    for (Example example :
        Stream.concat(gravest.stream(), other.gravest.stream()).sorted(GRAVEST_FIRST).toList()) {
      if (kept.size() < EXAMPLES && kept.stream().noneMatch(k -> k.key.equals(example.key))) {
        kept.add(example);
      }
    }
    return new Bunch(
        first,
        scope.covers(other.scope) && scope.fields().keySet().equals(other.scope.fields().keySet())
            ? scope
            : scope.sharedWith(other.scope),
        summed,
        count + other.count,
        Math.max(last, other.last),
        Math.max(largestError, other.largestError),
        kept);
  }

  String[] examples() {
    return gravest.stream().map(Example::key).toArray(String[]::new);
  }

  void write(DataOutput out) throws IOException {
    IncidentCodec.write(first, out);
    out.writeInt(count);
    if (count == 1) {
      out.writeDouble(gravest.get(0).gravity);
      return;
    }
    IncidentCodec.writeText(scope.text(), out);
    out.writeLong(last);
    out.writeDouble(largestError);
    out.writeInt(gravest.size());
    for (Example example : gravest) {
      IncidentCodec.writeText(example.key, out);
      out.writeDouble(example.gravity);
    }
  }

  static Bunch read(DataInput in) throws IOException {
    Incident first = IncidentCodec.read(in);
    int count = in.readInt();
    if (count == 1) {
      return of(first, in.readDouble());
    }
    Scope scope = Scope.of(IncidentCodec.readText(in));
    long last = in.readLong();
    double largestError = in.readDouble();
    List<Example> gravest = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      gravest.add(new Example(IncidentCodec.readText(in), in.readDouble()));
    }
    return new Bunch(
        first, scope, Scope.of(first.key()).summed(), count, last, largestError, gravest);
  }
}
