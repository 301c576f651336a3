package org.hostbin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.testing.Listing;
import org.junit.jupiter.api.Test;

/** The exported classes. */
class ApiTest {
  private static final Pattern FOREIGN_TYPE =
      Pattern.compile("\\b(?!java\\.)[a-z]+(?:\\.[a-z]\\w*)+(?=\\.[A-Z])");

  private static List<String> exportedPackages() throws IOException {
    try (InputStream in = Files.newInputStream(Path.of("target/classes/module-info.class"))) {
      return ModuleDescriptor.read(in).exports().stream()
          .map(one -> one.source())
          .sorted()
          .toList();
    }
  }

  private static List<String> listing() throws IOException {
    List<String> exported = exportedPackages();
    return new ClassFileImporter()
        .importPath("target/classes").stream()
            .filter(type -> exported.contains(type.getPackageName()))
            .<Class<?>>map(JavaClass::reflect)
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .sorted(Comparator.comparing(Class::getName))
            .flatMap(ApiTest::describe)
            .toList();
  }

  private static Stream<String> describe(Class<?> type) {
    String kind =
        type.isRecord() || type.isEnum() ? "" : type.isInterface() ? "interface" : "class";
    String parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .filter(parent -> parent != Object.class)
            .map(parent -> " : " + parent.getTypeName())
            .collect(Collectors.joining());
    String closed =
        Modifier.isFinal(type.getModifiers()) ? "final" : type.isSealed() ? "sealed" : "";
    Stream<String> members =
        Streams.concat(
            Stream.of(type.getDeclaredFields())
                .filter(ApiTest::shows)
                .map(f -> f.toGenericString()),
            Stream.concat(
                    Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(ApiTest::shows)
                .map(one -> one.toGenericString()));
    return Stream.concat(
        Stream.of((closed + " " + kind).strip() + " " + type.getName() + parents),
        members
            .map(line -> "  " + line.replace(type.getName() + ".", "").replace("public ", ""))
            .filter(line -> !line.matches(".* (equals|hashCode|toString|values|valueOf)\\(.*"))
            .sorted());
  }

  private static boolean shows(Member member) {
    return !member.isSynthetic()
        && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
  }

  @Test
  void matchTheCheckedInListing() throws IOException {
    Listing.assertIsCheckedIn(
        "library.txt",
        Lists.transform(
            listing(),
            line ->
                line.startsWith(" ") ? line.replaceAll("\\b(?:[a-z]+\\.)+(?=[A-Z])", "") : line));
  }

  @Test
  void mentionOnlyEachOtherAndTheJdk() throws IOException {
    assertThat(exportedPackages()).isEqualTo(ArchitectureTest.EXPORTED);
    Stream<String> mentioned =
        FOREIGN_TYPE
            .matcher(String.join("\n", listing()).replaceAll("\\bjava(\\.[a-z]+)+\\.", ""))
            .results()
            .map(found -> found.group());
    assertThat(mentioned.distinct()).containsExactlyInAnyOrderElementsOf(exportedPackages());
  }
}
