package io.driftline.config.model;

import io.driftline.component.Input;
import io.driftline.component.Lags;
import io.driftline.component.Linear;
import io.driftline.component.Seasonal;
import io.driftline.component.Term;
import io.driftline.config.yaml.Setting;
import io.driftline.filter.Matrices;
import io.driftline.learner.Model;
import io.driftline.learner.Seasons;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The keys that each type of component has for itself. */
final class ComponentReader {
  private static final Map<String, Kind> KINDS = new LinkedHashMap<>();
  private static final Pattern NUMERIC = Pattern.compile("[-+]?\\.?\\d[-+.\\deE]*");
  private static final List<String> LOG_FAMILIES = List.of("poisson", "negative-binomial");

  private record Kind(List<String> keys, BiFunction<Setting, ModelSection, Term> reader) {}

  static {
    register("trend", ComponentReader::trend, "order", "damping");
    register("seasonal", ComponentReader::seasonal, "period", "harmonics");
    register("regression", ComponentReader::regression, "fields");
    register("lags", ComponentReader::lags, "lags", "field", "transform");
    register("autoregression", ComponentReader::autoregression, "coefficient");
    register(
        "linear",
        ComponentReader::linear,
        "transition",
        "generator",
        "design",
        "control",
        "states");
    register("holidays", ComponentReader::holidays, HolidaysReader.KEYS.toArray(String[]::new));
  }

  private ComponentReader() {}

  static String type(Setting component) {
    return component.get("type").oneOf(List.copyOf(KINDS.keySet()));
  }

  static List<String> keys(Setting component) {
    return kind(component).keys();
  }

  static Term read(Setting component, ModelSection section) {
    return component.build(() -> kind(component).reader().apply(component, section));
  }

  static double[][] matrix(Setting setting) {
    if (!setting.present()) {
      throw setting.expected("a matrix, as a list of rows");
    }
    return setting.list().stream().map(Setting::numbers).toArray(double[][]::new);
  }

  private static void register(
      String type, BiFunction<Setting, ModelSection, Term> reader, String... keys) {
    KINDS.put(type, new Kind(List.of(keys), reader));
  }

  private static Kind kind(Setting component) {
    return Objects.requireNonNull(KINDS.get(type(component)));
  }

  private static Term trend(Setting trend, ModelSection section) {
    Setting damping = trend.get("damping");
    int order = trend.get("order").integer(1, 3, damping.present() ? 2 : 1);
    return damping.build(() -> Term.dampedTrend(order, damping.number(1)));
  }

  private static Term seasonal(Setting seasonal, ModelSection section) {
    double period = seasonal.get("period").number();
    if (period < 2) {
      throw seasonal.get("period").expected("a number of steps, 2 or more");
    }
    seasonal.get("period").build(() -> Seasons.requireOpenSteps(period, section.clock()));
    int most = (int) Math.min(period, Model.MAX_COEFFICIENTS) / 2;
    int usual = Seasonal.usualHarmonics(period);
    return Term.seasonal(period, seasonal.get("harmonics").integer(1, most, usual));
  }

  private static Term regression(Setting regression, ModelSection section) {
    Setting fields = regression.get("fields");
    if (!fields.present()) {
      throw fields.expected("a list of fields");
    }
    boolean hasLevel =
        section.model().get("components").list().stream().anyMatch(c -> c.get("type").is("trend"));
    if (!fields.isMap() || fields.get("levels").present()) {
      return Term.regression(inputs(fields, hasLevel));
    }
    if (regression.get("feeds").present()) {
      throw regression.get("feeds").error("the keys of 'fields' already say what is fed");
    }
    Map<String, Setting> byTarget = fields.entries();
    Setting first =
        byTarget.values().stream().findFirst().orElseThrow(() -> fields.expected("some fields"));
    Term term = Term.regression(inputs(first, hasLevel));
    for (Map.Entry<String, Setting> entry : byTarget.entrySet()) {
      term = term.feedsFrom(entry.getKey(), inputs(entry.getValue(), hasLevel));
    }
    return term;
  }

  static List<Input> inputs(Setting fields, boolean hasLevel) {
    return fields.list().stream()
        .map(field -> field.isMap() ? category(field, hasLevel) : Input.number(field.text()))
        .toList();
  }

  // Beside a level, a coefficient for every category could never be told apart from it.
  private static Input category(Setting field, boolean hasLevel) {
    field.allow("field", "levels", "baseline");
    List<String> levels = field.get("levels").texts();
    if (levels.isEmpty()) {
      throw field.get("levels").expected("a list of the values that the field can take");
    }
    Setting baseline = field.get("baseline");
    int index = baseline.present() ? levels.indexOf(baseline.text()) : hasLevel ? 0 : -1;
    if (baseline.present() && index < 0 && !baseline.is("none")) {
      throw baseline.expected("one of the levels, or 'none'");
    }
    return field.build(() -> new Input(field.get("field").text(), levels, index));
  }

  private static Term lags(Setting component, ModelSection section) {
    Setting lags = component.get("lags");
    List<Integer> all =
        lags.isList()
            ? lags.list().stream().map(lag -> lag.integer(1, Lags.LONGEST)).toList()
            : IntStream.rangeClosed(1, lags.integer(1, Lags.LONGEST, 1)).boxed().toList();
    List<Setting> responses = section.model().get("response").list();
    Setting named = component.get("field");
    String field = named.present() ? named.text() : ResponseReader.fields(responses.get(0)).get(0);
    boolean counts =
        responses.stream()
            .filter(response -> ResponseReader.fields(response).contains(field))
            .anyMatch(response -> LOG_FAMILIES.stream().anyMatch(response.get("family")::is));
    Setting transform = component.get("transform");
    boolean logarithmic =
        transform.present() ? transform.oneOf(List.of("none", "log1p")).equals("log1p") : counts;
    return Term.of(new Lags(field, all, logarithmic));
  }

  private static Term autoregression(Setting component, ModelSection section) {
    Setting coefficient = component.get("coefficient");
    return !coefficient.present() || coefficient.is("learn")
        ? Term.learntAutoregression()
        : Term.autoregression(coefficient.numbers());
  }

  private static Term linear(Setting linear, ModelSection section) {
    boolean continuous = linear.get("generator").present();
    if (continuous && linear.get("transition").present()) {
      throw linear.get("generator").error("give either transition or generator, not both");
    }
    Setting dynamics = linear.get(continuous ? "generator" : "transition");
    double[][] rows = matrix(dynamics);
    int n = rows.length;
    double[] matrix = dynamics.build(() -> Matrices.flatten(rows, n, n));
    List<Linear.Loading> loadings = new ArrayList<>();
    for (Setting entry : ofLength(linear.get("design"), n, "numbers or fields")) {
      boolean number = NUMERIC.matcher(entry.text()).matches();
      loadings.add(new Linear.Loading(number ? entry.number() : 0, number ? "" : entry.text()));
    }
    Setting states = linear.get("states");
    List<String> names =
        states.present()
            ? ofLength(states, n, "names").stream().map(Setting::text).toList()
            : Linear.numbered("state", n);
    Setting control = linear.get("control").allow("fields", "matrix");
    List<String> fields = control.get("fields").texts();
    if (control.present() && fields.isEmpty()) {
      throw control.get("fields").expected("a list of fields");
    }
    Setting b = control.get("matrix");
    double[] effects =
        control.present()
            ? b.build(() -> Matrices.flatten(matrix(b), n, fields.size()))
            : new double[0];
    return Term.of(new Linear(names, matrix, continuous, loadings, fields, effects));
  }

  private static Term holidays(Setting component, ModelSection section) {
    return Term.holidays(HolidaysReader.readKeys(component, section.clock(), section.folder()));
  }

  private static List<Setting> ofLength(Setting list, int length, String what) {
    if (list.list().size() != length) {
      throw list.error("expected " + length + " " + what + ", one for each state");
    }
    return list.list();
  }
}
