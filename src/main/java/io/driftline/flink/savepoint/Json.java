package io.driftline.flink.savepoint;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import io.driftline.bandit.Ticket;
import io.driftline.learner.Action;
import io.driftline.learner.KeyState;
import java.util.List;
import java.util.Locale;

/**
 * Binds the state's own classes field by field, so that a field added to one is never left out of
 * an export. Renaming one changes the format, and the saved exports in the tests then fail.
 */
final class Json {
  static final ObjectMapper MAPPER = mapper();

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
  private interface Tagged {}

  /** The header has the layout, and the line has the posterior. */
  @JsonIgnoreProperties({"layout", "posterior"})
  private interface Tracking {}

  private Json() {}

  private static ObjectMapper mapper() {
    JsonMapper.Builder builder =
        JsonMapper.builder()
            .annotationIntrospector(
                AnnotationIntrospector.pair(new Times(), new JacksonAnnotationIntrospector()))
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .visibility(PropertyAccessor.FIELD, Visibility.ANY)
            .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
            .defaultPropertyInclusion(
                JsonInclude.Value.construct(
                    JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(
                DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .addMixIn(KeyState.class, Tracking.class);
    for (Class<?> sealed : List.of(Action.class, Ticket.class)) {
      builder.addMixIn(sealed, Tagged.class);
      for (Class<?> kind : sealed.getPermittedSubclasses()) {
        builder.registerSubtypes(
            new NamedType(kind, kind.getSimpleName().toLowerCase(Locale.ROOT)));
      }
    }
    return builder.build();
  }
}
