package io.driftline.learner.glm;

import io.driftline.family.Family;
import io.driftline.family.FamilyWorkspace;
import io.driftline.family.Update;
import io.driftline.learner.Response;
import java.io.Serializable;
import java.util.Set;

/** A response's place in a model: its values, its entries of the signal and its memory. */
final class ResponseLayout implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Set<String> NUISANCES =
      Set.of("precision", "variance", "shape", "dispersion");

  /** In the memory: the learnt noise variance, roughly, or 0 before the first measurement. */
  static final int VARIANCE = 0;

  /**
   * In the memory: all that learning the variance has multiplied the covariance by. Until that
   * learning starts, it is instead minus the number of observations that it has passed over.
   */
  static final int GROWTH = 1;

  /** In the memory: where the family's own numbers start. */
  static final int FAMILY = 2;

  final Response response;
  final Family family;
  final int firstValue;
  final int firstEntry;
  final int firstSignal;
  final int signals;
  final int trials;
  final int exposure;
  final int offset;
  final int weight;
  final SignalScale[] scales;

  /** The length of the memory; 0 if the family learns nothing of its own. */
  final int memorySize;

  /** Where the memory starts, counted from the end of the Gaussian. */
  final int memory;

  private final double[] units;

  /** Where a response starts in each of the arrays that all responses share. */
  record Start(int value, int entry, int signal, int memory) {}

  ResponseLayout(Response response, Update update, Start start, FieldTable fields) {
    this.response = response;
    family = response.family;
    if (!family.updates().contains(update)) {
      throw new IllegalArgumentException(
          "'" + family.meaning() + "' has no update " + update + "; use " + family.updates());
    }
    firstValue = start.value;
    firstEntry = start.entry;
    firstSignal = start.signal;
    memory = start.memory;
    signals = family.signals().size();
    trials = fields.optional(response.field(Response.Qualifier.TRIALS));
    exposure = fields.optional(response.field(Response.Qualifier.EXPOSURE));
    offset = fields.optional(response.field(Response.Qualifier.OFFSET));
    weight = fields.optional(response.field(Response.Qualifier.WEIGHT));
    double[] initial = family.initialMemory();
    memorySize = initial.length == 0 ? 0 : FAMILY + initial.length;
    scales = new SignalScale[signals];
    units = new double[signals];
    FamilyWorkspace measurement = family.newWorkspace(update);
    for (int i = 0; i < signals; i++) {
      scales[i] = SignalScale.of(family, measurement, i);
      units[i] =
          scales[i] == SignalScale.IDENTITY
              ? SignalScale.noiseVariance(family, measurement, i, initial, 0)
              : 1;
    }
    checkQualifiers();
  }

  Start next() {
    return new Start(
        firstValue + response.fields().size(),
        firstEntry + family.responses(),
        firstSignal + signals,
        memory + memorySize);
  }

  /** Whether a signal sets the response's mean, as opposed to its spread. */
  boolean locates(int signal) {
    return signal == 0
        || (family.responses() > 1 && signal < family.responses())
        || (family.responses() == 1 && !isNuisance(family.signals().get(signal)));
  }

  /** The variance in which a signal's defaults are stated, for a new key. */
  double initialUnit(int signal) {
    return units[signal];
  }

  /** The same for a key whose slots start at {@code slots}: it follows a learnt variance. */
  double unit(int signal, double[] state, int slots) {
    boolean learnt = memorySize > 0 && state[slots + memory + VARIANCE] > 0;
    return learnt ? state[slots + memory + VARIANCE] : units[signal];
  }

  double growth(double[] state, int slots) {
    return memorySize > 0 && state[slots + memory + GROWTH] > 0
        ? state[slots + memory + GROWTH]
        : 1;
  }

  String meaning() {
    return family.meaning() + (exposure >= 0 ? " per exposure" : "");
  }

  private static boolean isNuisance(String signal) {
    return NUISANCES.stream().anyMatch(signal::contains);
  }

  private void checkQualifiers() {
    if (exposure >= 0 && (scales[0] != SignalScale.LOG || family.responses() > 1)) {
      throw new IllegalArgumentException(
          "an exposure needs a log link, which '" + family.meaning() + "' has not; use an offset");
    }
    if (offset >= 0 && family.responses() > 1) {
      throw new IllegalArgumentException("an offset needs a response with one entry");
    }
    if (trials >= 0 && (scales[0] != SignalScale.PROBABILITY || family.binary())) {
      throw new IllegalArgumentException(
          "'" + family.meaning() + "' has no trials; they belong to a binomial or multinomial");
    }
  }
}
