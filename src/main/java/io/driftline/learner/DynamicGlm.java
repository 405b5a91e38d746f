package io.driftline.learner;

import io.driftline.Internal;
import io.driftline.component.Term;
import io.driftline.family.Family;
import io.driftline.family.Update;
import io.driftline.learner.glm.GlmStructure;
import io.driftline.learner.glm.MiniBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A generalised linear model whose coefficients drift.
 *
 * <pre>{@code
 * Model model =
 *     DynamicGlm.builder()
 *         .response("sold", Families.poisson())
 *         .add(Term.dampedTrend(2, 0.9).noise(1e-3, 1e-6))
 *         .add(Term.seasonal(7).noise(1e-4))
 *         .add(Term.regression("price", "promo"))
 *         .build();
 * }</pre>
 */
public final class DynamicGlm implements Model {
  private static final long serialVersionUID = 1;

  private final GlmStructure structure;

  private DynamicGlm(Builder builder) {
    Update usual = builder.batchSize > 0 ? Update.TAYLOR : Update.MOMENTS;
    structure =
        new GlmStructure(
            builder.responses,
            builder.terms,
            builder.arms,
            builder.update != null ? builder.update : usual,
            builder.clock,
            builder.batchSize,
            builder.maxWait);
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public List<Field> fields() {
    return structure.fields();
  }

  @Internal
  @Override
  public Set<String> qualifiers() {
    return structure.qualifiers();
  }

  @Override
  public List<String> names() {
    return structure.names();
  }

  @Override
  public Layout layout() {
    return structure.layout();
  }

  @Override
  public int responses() {
    return structure.responses();
  }

  @Override
  public int signals() {
    return structure.signals();
  }

  @Override
  public Learner newLearner() {
    return structure.newLearner();
  }

  @Internal
  @Override
  public @Nullable TimeFields newTimeFields() {
    return structure.newTimeFields();
  }

  @Internal
  public GlmStructure structure() {
    return structure;
  }

  /** Gathers the responses and terms of a model. */
  public static final class Builder {
    private final List<Response> responses = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();
    private List<String> arms = List.of();
    private @Nullable Update update;
    private Clock clock = Clock.EVENT;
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

    /** The job's clock, which holidays need. By default, time passes in whole steps. */
    public Builder clock(Clock clock) {
      this.clock = clock;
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
