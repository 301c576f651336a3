package org.hostbin;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import org.hostbin.base.RealScheduler;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.hostbin");

  /** Each package may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "data",
          "base",
          "link",
          "tnc",
          "container",
          "transfer",
          "protocol",
          "files",
          "settings",
          "station",
          "serve",
          "radio",
          "live",
          "sim",
          "terminal",
          "cli");

  static final List<String> EXPORTED =
      List.of(
          "org.hostbin",
          "org.hostbin.data",
          "org.hostbin.link",
          "org.hostbin.radio",
          "org.hostbin.transfer");

  private static final String[] PROTOCOL_CODE = {
    "..hostmode..",
    "..ax25..",
    "..builtin..",
    "..kiss..",
    "..sim.channel..",
    "org.hostbin.container",
    "org.hostbin.transfer",
    "..protocol..",
    "..station.."
  };

  @Test
  void importsPointOneWay() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
    assertThat(CLASSES.getPackage("org.hostbin").getSubpackages())
        .extracting(p -> p.getRelativeName())
        .containsExactlyInAnyOrderElementsOf(LAYERS);
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      String[] above =
          LAYERS.stream()
              .skip(i + 1)
              .map(name -> "org.hostbin." + name + "..")
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("org.hostbin." + LAYERS.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(CLASSES);
    }
  }

  @Test
  void protocolCodeOwnsNoFileSocketThreadOrClock() {
    noClasses()
        .that()
        .resideInAnyPackage(PROTOCOL_CODE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.nio.channels..", "java.net..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, System.class, RealScheduler.class)
        .orShould()
        .callMethod(Instant.class, "now")
        .check(CLASSES);
  }

  @Test
  void theTerminalUsesOnlyThePublicApi() {
    noClasses()
        .that()
        .resideInAPackage("org.hostbin.terminal")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.hostbin..")
                .and(resideOutsideOfPackages(EXPORTED.toArray(String[]::new)))
                .and(resideOutsideOfPackages("org.hostbin.terminal")))
        .check(CLASSES);
  }

  @Test
  void enginesKnowNothingOfWhatCarriesThem() {
    noClasses()
        .that()
        .resideInAnyPackage("org.hostbin.transfer", "..protocol..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.hostbin.tnc..")
        .check(CLASSES);
  }

  @Test
  void onlyOneAdapterTouchesTheSerialLibrary() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.SerialDevice")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.fazecast..")
        .check(CLASSES);
  }
}
