package io.driftline.bandit;

import io.driftline.Internal;
import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Field;
import io.driftline.learner.Layout;
import io.driftline.learner.Learner;
import io.driftline.learner.Model;
import io.driftline.learner.bank.SelfTuningModel;
import io.driftline.learner.glm.DesignMatrix;
import io.driftline.learner.glm.GlmStructure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A dynamic GLM with arms. Its fields are those of an event; its learner takes one value more, the
 * index of the arm. State carries over from any model that differs only in its arms.
 */
@Internal
public final class BanditModel implements Model {
  private static final long serialVersionUID = 1;

  private final Model learnt;
  private final GlmStructure glm;
  private final ArmPattern pattern;
  private final Field[] fields;
  private final int inputs;
  private final int responseFields;
  private final HashMap<String, Integer> arms = new HashMap<>();

  private BanditModel(Model learnt, ArmPattern pattern, List<Field> fields) {
    this.learnt = learnt;
    glm = structures(learnt).getFirst();
    this.pattern = pattern;
    this.fields = fields.toArray(Field[]::new);
    inputs = glm.fields().size();
    responseFields = (int) fields.stream().filter(Field::response).count();
    glm.arms().forEach(arm -> arms.put(arm, arms.size()));
  }

  /** The model for these arms, given a way to make its GLM, self-tuning or not, for any. */
  public static BanditModel of(List<String> arms, Function<List<String>, Model> maker) {
    Model learnt = maker.apply(arms);
    if (structures(learnt).getFirst().newLearner().stepwise()) {
      throw new IllegalArgumentException(
          "a bandit cannot have lags or control inputs, since its rewards come out of order;"
              + " send such values as fields of a regression");
    }
    Layout withOneArm = maker.apply(List.of(ArmPattern.ANY_ARM)).layout();
    return new BanditModel(
        learnt, new ArmPattern(SelfTuningModel.withoutRivals(withOneArm)), learnt.fields());
  }

  private static List<GlmStructure> structures(Model learnt) {
    return learnt instanceof SelfTuningModel tuned
        ? tuned.structures()
        : List.of((GlmStructure) learnt);
  }

  public boolean tunesItself() {
    return learnt instanceof SelfTuningModel;
  }

  /** The same model with the arm as its last field, to which a {@link #measurement} is ordinary. */
  public Model withArmField() {
    List<Field> all = new ArrayList<>(glm.fields());
    all.add(Field.category("arm", glm.arms()));
    return new BanditModel(learnt, pattern, all);
  }

  /** An event's context and response as a measurement of this arm at this time. */
  public Event measurement(Event event, String arm, long time) {
    double[] values = withArm(event.values(), arm);
    return new Event(event.key(), time, values, Action.MEASURE, event.source(), event.position());
  }

  /** Why an event is not one of this bandit's, or null if it is. Its numbers are not looked at. */
  public @Nullable String validate(Event event) {
    Action action = event.action();
    if (action instanceof Action.Measure) {
      return "a bandit's event must be a decide, reward or observe";
    }
    if (action instanceof Action.Observe observe && !arms.containsKey(observe.arm())) {
      return unknown(observe.arm());
    }
    boolean read = action instanceof Action.Reward || action instanceof Action.Observe;
    return read && event.values().length != inputs ? wrongLength(event.values()) : null;
  }

  /** Refuses responses that no arm could give. Returns them. */
  public List<Double> requireLearnable(List<Double> responses) {
    double[] values = new double[inputs + 1];
    for (int i = 0; i < inputs; i++) {
      values[i] = i < responseFields ? responses.get(i) : fields[i].levels().isEmpty() ? 1 : 0;
    }
    String objection = newLearner().objection(values);
    if (objection != null) {
      throw new IllegalArgumentException(objection);
    }
    return responses;
  }

  /** The learner's values for playing an arm in a context, whatever responses came with it. */
  double[] question(double[] context, String arm) {
    double[] values = withArm(context, arm);
    Arrays.fill(values, 0, responseFields, Double.NaN);
    return values;
  }

  /** One for each family that a key may follow. They differ only in their expectations. */
  List<DesignMatrix> newDesigns() {
    return structures(learnt).stream().map(GlmStructure::newDesign).toList();
  }

  /** The index of this key's among {@link #newDesigns}. */
  int designOf(double[] state) {
    return learnt instanceof SelfTuningModel tuned ? tuned.structureOf(state) : 0;
  }

  @Override
  public String armOf(double[] values) {
    return values.length > inputs ? fields[inputs].levels().get((int) values[inputs]) : "";
  }

  @Override
  public List<Field> fields() {
    return List.of(fields);
  }

  @Override
  public List<String> names() {
    return glm.names();
  }

  @Override
  public Layout layout() {
    return learnt.layout();
  }

  @Override
  public int responses() {
    return glm.responses();
  }

  @Override
  public int signals() {
    return glm.signals();
  }

  @Override
  public Learner newLearner() {
    return learnt.newLearner();
  }

  @Override
  public boolean carriesOver(Layout earlier) {
    return pattern.matches(SelfTuningModel.withoutRivals(earlier));
  }

  private double[] withArm(double[] values, String arm) {
    Integer index = arms.get(arm);
    if (index == null || values.length != inputs) {
      throw new IllegalArgumentException(index == null ? unknown(arm) : wrongLength(values));
    }
    double[] extended = Arrays.copyOf(values, inputs + 1);
    extended[inputs] = index;
    return extended;
  }

  private String unknown(String arm) {
    return "unknown arm '" + arm + "'; the arms are " + String.join(", ", glm.arms());
  }

  private String wrongLength(double[] values) {
    return "it has " + values.length + " values, but the model has " + inputs + " fields";
  }
}
