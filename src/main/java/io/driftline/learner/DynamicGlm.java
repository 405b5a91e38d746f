package io.driftline.learner;

import io.driftline.Internal;
import io.driftline.component.Term;
import io.driftline.family.Family;
import io.driftline.family.Update;
import io.driftline.filter.Evolution;
import io.driftline.filter.Packed;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A generalised linear model whose coefficients drift.
 *
 * <pre>{@code
 * Model model =
 *     DynamicGlm.builder()
 *         .response("sold", Families.poisson())
 *         .add(Term.trend(2).discount(0.95))
 *         .add(Term.seasonal(7).noise(1e-4))
 *         .add(Term.regression("price", "promo"))
 *         .build();
 * }</pre>
 */
public final class DynamicGlm implements Model {
  private static final long serialVersionUID = 1;

  final Channel[] channels;
  final Block[] blocks;
  final Update update;
  final int size;
  final int batchSize;
  final long maxWait;

  private final Field[] fields;
  private final String[] arms;
  private final String[] names;
  private final Layout layout;
  private final Clock.Mode mode;

  private DynamicGlm(Builder builder) {
    batchSize = builder.batchSize;
    maxWait = builder.maxWait;
    mode = builder.continuous ? Clock.Mode.CONTINUOUS : Clock.Mode.GRID;
    update =
        builder.update != null ? builder.update : batchSize > 0 ? Update.TAYLOR : Update.MOMENTS;
    Assembly parts =
        new Assembly(builder.responses, builder.terms, builder.arms, update, builder.continuous);
    channels = parts.channels.toArray(Channel[]::new);
    blocks = parts.blocks.toArray(Block[]::new);
    fields = parts.fields.fields().toArray(Field[]::new);
    arms = builder.arms.toArray(String[]::new);
    names = parts.names.toArray(String[]::new);
    size = names.length;
    if (batchSize > 0) {
      parts.slots.add(MiniBatch.slot(parts, batchSize, update, builder.arms));
    }
    String families =
        parts.channels.stream().map(Channel::meaning).collect(Collectors.joining(", "));
    layout = new Layout("glm " + families, parts.identities, parts.slots);
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public List<Field> fields() {
    return List.of(fields);
  }

  @Override
  public List<String> names() {
    return List.of(names);
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public int responses() {
    return channels[channels.length - 1].next().entry();
  }

  @Override
  public int signals() {
    return channels[channels.length - 1].next().signal();
  }

  @Override
  public Learner newLearner() {
    return new GlmLearner(this);
  }

  /** The mode of the clock that it was built for. */
  @Internal
  public Clock.Mode mode() {
    return mode;
  }

  /** A bandit's arms. If there are any, the values end with one more: the index of an arm. */
  @Internal
  public List<String> arms() {
    return List.of(arms);
  }

  /** The index of a named response's first entry in a prediction, or -1. */
  @Internal
  public int entryOf(String response) {
    for (Channel channel : channels) {
      if (channel.response.name.equals(response)) {
        return channel.firstEntry;
      }
    }
    return -1;
  }

  /** Gives access to X, for one thread. */
  @Internal
  public Design newDesign() {
    return new Design(this);
  }

  /** Adds a symmetric k × k matrix, given by rows, to a state's covariance. */
  @Internal
  public void addNoise(double[] state, double[] noise) {
    new Evolution(size).add(state, 0, size, noise, 1);
  }

  /** Where the slots start. The first holds the steps since the last measurement. */
  int slots() {
    return Packed.length(size);
  }

  /** The index of the arm among the values, or -1 if there are no arms. */
  int armValue() {
    return arms.length == 0 ? -1 : fields.length;
  }

  /** Gathers the responses and terms of a model. */
  public static final class Builder {
    private final List<Response> responses = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();
    private List<String> arms = List.of();
    private @Nullable Update update;
    private boolean continuous;
    private int batchSize;
    private long maxWait;

    private Builder() {}

    public Builder response(String field, Family family) {
      return response(Response.of(field, family));
    }

    /** Adds a response; there may be several. */
    public Builder response(Response response) {
      responses.add(response);
      return this;
    }

    /** Adds a term. The state holds them in this order. */
    public Builder add(Term term) {
      terms.add(term);
      return this;
    }

    /** How the signal is updated; {@link Update#MOMENTS} by default. */
    public Builder update(Update method) {
      update = method;
      return this;
    }

    /** The clock by which the model is advanced. By default, time passes in whole steps. */
    public Builder clock(Clock clock) {
      continuous = clock.mode() == Clock.Mode.CONTINUOUS;
      return this;
    }

    /** Learns from {@code size} events at once, or from fewer after waiting that long. */
    public Builder batch(int size, Span longestWait) {
      if (size < 1 || size > MiniBatch.LARGEST) {
        throw new IllegalArgumentException("a batch holds from 1 to " + MiniBatch.LARGEST);
      }
      batchSize = size;
      maxWait = longestWait.millis();
      return this;
    }

    @Internal
    public Builder arms(List<String> names) {
      if (Set.copyOf(names).size() < names.size()) {
        throw new IllegalArgumentException("each arm needs a name of its own");
      }
      arms = List.copyOf(names);
      return this;
    }

    /**
     * Checks and builds the model.
     *
     * @throws IllegalArgumentException if its parts do not fit together
     */
    public DynamicGlm build() {
      if (responses.isEmpty() || terms.isEmpty()) {
        throw new IllegalArgumentException("a model needs a response and at least one component");
      }
      DynamicGlm model = new DynamicGlm(this);
      // A component may refuse its noise, which should happen here and not in a running job.
      model.newLearner();
      return model;
    }
  }
}
