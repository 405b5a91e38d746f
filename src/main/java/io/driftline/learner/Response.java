package io.driftline.learner;

import io.driftline.Internal;
import io.driftline.family.Family;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a {@link DynamicGlm} predicts: fields, their family and the fields that qualify them. */
public final class Response implements Serializable {
  private static final long serialVersionUID = 1;

  @Internal
  public enum Qualifier {
    TRIALS,
    EXPOSURE,
    OFFSET,
    WEIGHT
  }

  @Internal public final String name;
  @Internal public final Family family;
  private final Field[] fields;
  private final EnumMap<Qualifier, String> qualifiers = new EnumMap<>(Qualifier.class);

  private Response(String name, Family family, List<Field> fields, Map<Qualifier, String> more) {
    this.name = name;
    this.family = family;
    this.fields = fields.toArray(Field[]::new);
    qualifiers.putAll(more);
    int entries = fields.stream().mapToInt(field -> Math.max(1, field.levels().size())).sum();
    if (entries != family.responses()) {
      throw new IllegalArgumentException(
          "'%s' takes %d field(s), not %d"
              .formatted(family.meaning(), family.responses(), entries));
    }
  }

  public static Response of(String field, Family family) {
    return of(List.of(field), family);
  }

  /** A response with several entries, such as a multinomial's counts. */
  public static Response of(List<String> fields, Family family) {
    Field.Kind kind = family.binary() ? Field.Kind.BINARY : Field.Kind.NUMBER;
    List<Field> all = fields.stream().map(name -> new Field(name, kind, List.of(), true)).toList();
    return new Response(String.join("+", fields), family, all, Map.of());
  }

  /** A field that holds one of these levels, which are the family's entries in order. */
  public static Response category(String field, List<String> levels, Family family) {
    Field category = new Field(field, Field.Kind.CATEGORY, levels, true);
    return new Response(field, family, List.of(category), Map.of());
  }

  /** The name by which terms feed it; by default its field's. */
  public Response named(String newName) {
    return new Response(newName, family, fields(), qualifiers);
  }

  /** The field that holds the number of trials. */
  public Response trials(String field) {
    return with(Qualifier.TRIALS, field);
  }

  /** A positive field to which the mean is proportional; its logarithm is an offset. */
  public Response exposure(String field) {
    return with(Qualifier.EXPOSURE, field);
  }

  /** A field that is added to the signal. */
  public Response offset(String field) {
    return with(Qualifier.OFFSET, field);
  }

  /** The field that holds the power to which the likelihood is raised. */
  public Response weight(String field) {
    return with(Qualifier.WEIGHT, field);
  }

  @Internal
  public List<Field> fields() {
    return List.of(fields);
  }

  @Internal
  public @Nullable String field(Qualifier qualifier) {
    return qualifiers.get(qualifier);
  }

  private Response with(Qualifier qualifier, String field) {
    Map<Qualifier, String> more = new EnumMap<>(qualifiers);
    more.put(qualifier, field);
    return new Response(name, family, fields(), more);
  }
}
