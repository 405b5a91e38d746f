package io.driftline.config;

import io.driftline.family.Families;
import io.driftline.family.Family;
import io.driftline.family.Link;
import io.driftline.family.Update;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads a response's {@code family}, its {@code link} and the family's own keys. */
final class FamilyReader {
  private static final List<String> LEARNING =
      List.of("variance-dof", "variance-estimate", "variance-discount");
  private static final Map<String, Kind> KINDS = new LinkedHashMap<>();

  private record Kind(List<String> keys, Function<Setting, Family> reader) {}

  static {
    List<String> gaussianKeys = new ArrayList<>(List.of("variance"));
    gaussianKeys.addAll(LEARNING);
    register("gaussian", gaussianKeys, linked("identity", FamilyReader::gaussian));
    register("poisson", List.of(), linked("log", response -> Families.poisson()));
    register("bernoulli", List.of(), response -> Families.bernoulli(link(response)));
    register("binomial", List.of(), response -> Families.binomial(link(response)));
  }

  private FamilyReader() {}

  /** The keys that {@link #read} takes from this response. */
  static List<String> keys(Setting response) {
    List<String> keys = new ArrayList<>(List.of("family", "link"));
    keys.addAll(kind(response).keys());
    return keys;
  }

  static Family read(Setting response, Update update) {
    Family family = response.build(() -> kind(response).reader().apply(response));
    if (!family.updates().contains(update)) {
      String offered =
          family.updates().stream().map(FamilyReader::word).collect(Collectors.joining(", "));
      throw response
          .get("family")
          .error(
              "'%s' has no update '%s'; use one of %s"
                  .formatted(family.meaning(), word(update), offered));
    }
    return family;
  }

  private static void register(String name, List<String> keys, Function<Setting, Family> reader) {
    KINDS.put(name, new Kind(keys, reader));
  }

  private static Kind kind(Setting response) {
    Setting family = response.get("family");
    String name = family.present() ? family.oneOf(List.copyOf(KINDS.keySet())) : "gaussian";
    return Objects.requireNonNull(KINDS.get(name));
  }

  /** The reader of a family that has one link only. */
  private static Function<Setting, Family> linked(String link, Function<Setting, Family> reader) {
    return response -> {
      link(response, link);
      return reader.apply(response);
    };
  }

  /** One of those links; the first by default. */
  private static String link(Setting response, String... links) {
    Setting link = response.get("link");
    return link.present() ? link.oneOf(List.of(links)) : links[0];
  }

  private static Link link(Setting response) {
    return response.get("link").choice(Link.LOGIT);
  }

  private static Family gaussian(Setting response) {
    Setting variance = response.get("variance");
    if (!variance.present() || variance.is("learn")) {
      return learnt(response);
    }
    for (String key : LEARNING) {
      if (response.get(key).present()) {
        throw response.get(key).error("applies only with 'variance: learn'");
      }
    }
    return Families.gaussian(positive(variance, "a number above zero, or 'learn'"));
  }

  private static Family learnt(Setting response) {
    Setting dof = response.get("variance-dof");
    Setting estimate = response.get("variance-estimate");
    Setting discount = response.get("variance-discount");
    double n = dof.present() ? positive(dof) : Families.VARIANCE_DOF;
    double kept = discount.number(Families.VARIANCE_DISCOUNT);
    return discount.build(
        () ->
            estimate.present()
                ? Families.gaussianLearnt(n, positive(estimate), kept)
                : Families.gaussianLearnt(n, kept));
  }

  private static double positive(Setting setting) {
    return positive(setting, "a number above zero");
  }

  private static double positive(Setting setting, String wanted) {
    double number;
    try {
      number = setting.number();
    } catch (JobFileException notANumber) {
      throw setting.expected(wanted);
    }
    if (number <= 0) {
      throw setting.expected(wanted);
    }
    return number;
  }

  private static String word(Update update) {
    return update.name().toLowerCase(Locale.ROOT);
  }
}
