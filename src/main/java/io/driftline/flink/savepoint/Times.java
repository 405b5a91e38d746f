package io.driftline.flink.savepoint;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import io.driftline.learner.KeyState;
import io.driftline.monitor.Tracker;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes times as ISO 8601. As numbers, the two extremes would not survive a tool such as jq. */
final class Times extends NopAnnotationIntrospector {
  private static final long serialVersionUID = 1;
  private static final String NONE = "none";
  private static final String END = "end";
  private static final Set<String> FIELDS =
      Set.of(
          "time",
          "clock",
          "timer",
          "lastSeen",
          "lastEstimate",
          "lastForecast",
          "batchDue",
          "published",
          "since",
          "oldestSince",
          "waitingSince");

  static String write(long time) {
    if (time == KeyState.NONE) {
      return NONE;
    }
    return time == Tracker.NEVER ? END : Instant.ofEpochMilli(time).toString();
  }

  static long read(@Nullable String text) {
    try {
      return switch (String.valueOf(text)) {
        case NONE -> KeyState.NONE;
        case END -> Tracker.NEVER;
        default -> Instant.parse(String.valueOf(text)).toEpochMilli();
      };
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException(
          "expected a time such as 2024-03-01T12:00:00Z, or none, but found " + text);
    }
  }

  @Override
  public @Nullable Object findSerializer(Annotated member) {
    return isTime(member) ? new Writer() : null;
  }

  @Override
  public @Nullable Object findDeserializer(Annotated member) {
    return isTime(member) ? new Reader() : null;
  }

  private static boolean isTime(Annotated member) {
    return member.getRawType() == long.class && FIELDS.contains(nameOf(member));
  }

  private static String nameOf(Annotated member) {
    return member instanceof AnnotatedParameter parameter
            && parameter.getDeclaringClass().isRecord()
        ? parameter.getDeclaringClass().getRecordComponents()[parameter.getIndex()].getName()
        : member.getName();
  }

  private static final class Writer extends JsonSerializer<Long> {
    @Override
    public void serialize(Long time, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeString(write(time));
    }
  }

  private static final class Reader extends JsonDeserializer<Long> {
    @Override
    public Long deserialize(JsonParser in, DeserializationContext context) throws IOException {
      return read(in.getText());
    }
  }
}
