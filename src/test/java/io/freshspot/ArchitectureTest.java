package io.freshspot;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** Holds the main code to the table of packages in docs/architecture.md. */
class ArchitectureTest {
  private static final Map<String, List<String>> MAY_USE =
      Map.of(
          "city", List.of(),
          "select", List.of("city"),
          "paper", List.of("city", "select"),
          "files", List.of("city"),
          "wire", List.of(),
          "stream", List.of("city", "select", "wire"),
          "client", List.of("files", "city", "wire"),
          "web", List.of("stream", "city", "wire"),
          "local", List.of(),
          "cli",
              List.of(
                  "city", "select", "paper", "files", "wire", "stream", "client", "web", "local"));

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.freshspot");

  @Test
  void everyClassIsInAPackageOfTheTable() {
    classes().should().resideInAnyPackage(patterns(MAY_USE.keySet())).check(MAIN);
  }

  @Test
  void aPackageUsesOnlyWhatTheTableAllows() {
    MAY_USE.forEach(
        (name, allowed) -> {
          List<String> forbidden =
              MAY_USE.keySet().stream()
                  .filter(other -> !other.equals(name) && !allowed.contains(other))
                  .toList();
          noClasses()
              .that()
              .resideInAnyPackage(patterns(List.of(name)))
              .should()
              .dependOnClassesThat()
              .resideInAnyPackage(patterns(forbidden))
              .allowEmptyShould(true)
              .check(MAIN);
        });
  }

  @Test
  void theCoreKnowsNothingOfKafkaAvroOrHttp() {
    noClasses()
        .that()
        .resideInAnyPackage(patterns(List.of("city", "select", "paper", "files")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "kafka..",
            "org.apache.avro..",
            "io.javalin..",
            "org.eclipse.jetty..",
            "jakarta.servlet..",
            "java.net.http..",
            "com.sun.net.httpserver..")
        .check(MAIN);
  }

  @Test
  void everyHandWrittenPackageIsNullMarked() {
    Stream<String> unmarked =
        MAIN.stream()
            .map(JavaClass::getPackage)
            .filter(found -> !found.getName().equals("io.freshspot.wire.avro"))
            .filter(found -> !found.isAnnotatedWith(NullMarked.class))
            .map(found -> found.getName())
            .distinct();
    assertThat(unmarked).isEmpty();
  }

  private static String[] patterns(Collection<String> names) {
    return names.stream().map(name -> "io.freshspot." + name + "..").toArray(String[]::new);
  }
}
