package io.driftline.release;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.driftline.Internal;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The types and members that users can reach and that are not {@link Internal}. */
final class PublicApi {
  static final String OPEN = " can be implemented";
  static final String ABSTRACT = " requires ";

  private static final Pattern OWN_TYPE = Pattern.compile("io\\.driftline(\\.[a-z]+)*\\.[\\w$]+");

  private final JavaClasses product =
      new ClassFileImporter()
          .importUrl(Internal.class.getProtectionDomain().getCodeSource().getLocation());

  List<JavaClass> types() {
    return product.stream().filter(PublicApi::isApi).toList();
  }

  /** Each line starts with the name of its type. */
  SortedSet<String> lines() {
    SortedSet<String> lines = new TreeSet<>();
    types().forEach(type -> facts(type).forEach(fact -> lines.add(type.getName() + fact)));
    return lines;
  }

  boolean namesInternalType(String line) {
    return OWN_TYPE
        .matcher(line)
        .results()
        .map(MatchResult::group)
        .anyMatch(name -> !isApi(product.get(name)));
  }

  private static boolean isApi(JavaClass type) {
    return isVisible(type)
        && !type.isEquivalentTo(Internal.class)
        && !type.isAnnotatedWith(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(PublicApi::isApi).orElse(true);
  }

  private static boolean isVisible(HasModifiers element) {
    return !element.getModifiers().contains(JavaModifier.SYNTHETIC)
        && (element.getModifiers().contains(JavaModifier.PUBLIC)
            || element.getModifiers().contains(JavaModifier.PROTECTED));
  }

  private static Stream<String> facts(JavaClass type) {
    Class<?> raw = type.reflect();
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(raw.getGenericSuperclass()),
                Arrays.stream(raw.getGenericInterfaces()))
            .filter(supertype -> supertype != Object.class)
            .map(supertype -> " is a " + supertype.getTypeName());
    Stream<String> members =
        type.getMembers().stream()
            .filter(member -> isVisible(member) && !member.isAnnotatedWith(Internal.class))
            .map(member -> " has " + describe(member));
    String kind = raw.isInterface() ? " is an interface" : " is a class";
    return Stream.of(Stream.of(kind), supertypes, members, duties(type)).flatMap(facts -> facts);
  }

  /** What a user's own subtype must supply. One internal method of that kind closes the type. */
  private static Stream<String> duties(JavaClass type) {
    List<JavaMethod> required =
        type.getAllMethods().stream()
            .filter(method -> method.getModifiers().contains(JavaModifier.ABSTRACT))
            .toList();
    boolean closed =
        Modifier.isFinal(type.reflect().getModifiers())
            || type.isEnum()
            || type.reflect().isSealed()
            || required.stream().anyMatch(method -> method.isAnnotatedWith(Internal.class));
    return closed
        ? Stream.of()
        : Stream.concat(Stream.of(OPEN), required.stream().map(m -> ABSTRACT + describe(m)));
  }

  private static String describe(JavaMember member) {
    String modifiers =
        (member.getModifiers().contains(JavaModifier.PROTECTED) ? "protected " : "")
            + (member.getModifiers().contains(JavaModifier.STATIC) ? "static " : "");
    return modifiers
        + (member instanceof JavaField field
            ? describe(field.reflect())
            : describe((Executable) ((JavaCodeUnit) member).reflect()));
  }

  private static String describe(Field field) {
    String text = field.getGenericType().getTypeName() + " " + field.getName();
    if (!Modifier.isFinal(field.getModifiers())) {
      return "assignable " + text;
    }
    // The compiler copies a constant into its users. A limit may still be raised.
    boolean constant =
        Modifier.isStatic(field.getModifiers())
            && (field.getType().isPrimitive() || field.getType() == String.class)
            && !field.getName().startsWith("MAX_");
    try {
      return constant ? text + " = " + field.get(null) : text;
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }

  private static String describe(Executable code) {
    String name =
        code instanceof Constructor
            ? "new"
            : ((Method) code).getGenericReturnType().getTypeName() + " " + code.getName();
    Type[] thrown = code.getGenericExceptionTypes();
    return name
        + ("(" + names(code.getGenericParameterTypes()) + (code.isVarArgs() ? "...)" : ")"))
        + (thrown.length == 0 ? "" : " throws " + names(thrown));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }
}
