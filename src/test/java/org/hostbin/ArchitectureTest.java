package org.hostbin;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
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
import org.hostbin.link.Link;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.tnc.port.PortException;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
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
          "photo",
          "protocol",
          "files",
          "bbs",
          "radio",
          "settings",
          "station",
          "factory",
          "job",
          "serve",
          "web",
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
    "..agw..",
    "..sim.channel..",
    "org.hostbin.container",
    "org.hostbin.transfer",
    "..protocol..",
    "..bbs..",
    "..station..",
    "..job.."
  };

  /** The API takes paths, guards against a listener that waits for its own thread, and logs. */
  private static final String FACING_THE_PROGRAM = ".*\\.station\\.Station(Connection|Context)?";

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
        .and()
        .haveNameNotMatching(FACING_THE_PROGRAM)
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
  void programsReachTheCoreOnlyThroughTheApi() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.hostbin.station", "org.hostbin.factory")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.hostbin.station")
        .check(CLASSES);
  }

  @Test
  void programsHandleNoLinksOrTransfersThemselves() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.hostbin.cli..", "..terminal..", "..serve..", "..job..", "..sim..", "..web..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Link.class, Transfer.class, TransferContext.class, HostModeTnc.class)
        .check(CLASSES);
  }

  @Test
  void theCoreKnowsNoKindOfTnc() {
    noClasses()
        .that()
        .resideInAPackage("org.hostbin.station")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.hostbin.tnc.*..").and(not(equivalentTo(PortException.class))))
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
