package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What {@code mvn package} has made. The .deb is unpacked, not installed. */
class PackagesIT {
  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private String output(String... command) throws IOException {
    Processes.Running run = processes.start(dir, List.of(command));
    run.assertEnds(0);
    return run.output();
  }

  private void unpackDeb() throws IOException {
    String deb = Processes.built("hostbin_%s_all.deb").toString();
    output(Needs.program("dpkg-deb", "dpkg"), "--raw-extract", deb, "root");
  }

  /** Listing the ports loads native code, of which Java warns from version 24 on. */
  @Test
  void theJarAndTheLauncherStartSilentlyOnEveryJavaHere() throws IOException {
    unpackDeb();
    Set<Path> homes = new TreeSet<>(Set.of(Path.of(System.getProperty("java.home")).toRealPath()));
    Path installed = Path.of("/usr/lib/jvm");
    for (Path home : Files.exists(installed) ? MoreFiles.listFiles(installed) : List.<Path>of()) {
      Path release = home.resolve("release");
      if (Files.exists(release)
          && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")) {
        homes.add(home.toRealPath());
      }
    }
    for (Path home : homes) {
      assertThat(
              List.of(
                  output(home + "/bin/java", "-jar", "" + Processes.JAR, "ports", "--json"),
                  output("env", "JAVA_HOME=" + home, "root/usr/bin/hostbin", "ports", "--json")))
          .as("on %s", home)
          .allMatch(text -> text.matches("\\{\"event\":\"result\".*\n"));
    }
  }

  @Test
  void theServiceIsNotEnabledAndWillNotRunWithoutACallsign() throws IOException {
    unpackDeb();
    assertThat(dir.resolve("root/DEBIAN/conffiles")).hasContent("/etc/hostbin/config.toml");
    assertThat(dir.resolve("root/DEBIAN/postinst")).content().doesNotContain("systemctl enable");
    assertThat(dir.resolve("root/lib/systemd/system/hostbin.service"))
        .content()
        .contains("User=hostbin", "SupplementaryGroups=dialout", "RestartPreventExitStatus=2");

    Processes.Running serve =
        processes.start(
            dir,
            List.of("root/usr/bin/hostbin", "serve", "--config", "root/etc/hostbin/config.toml"));
    serve.assertEnds(2);
    assertThat(serve.output()).contains("no callsign given");
  }

  /** hostbin has no copyright notice or licence until its owner chooses them. */
  @Test
  void lintianFindsNothingButTheMissingCopyright() throws IOException {
    output(
        Needs.program("lintian", "lintian"),
        "--fail-on=error,warning",
        "--suppress-tags=copyright-without-copyright-notice",
        Processes.built("hostbin_%s_all.deb").toString());
  }

  @Test
  void systemdAcceptsTheUnitWhichHidesNoModem() throws IOException {
    unpackDeb();
    String unit = Files.readString(dir.resolve("root/lib/systemd/system/hostbin.service"));
    assertThat(unit).doesNotContainPattern("(?m)^(Private|DynamicUser|IPAddressDeny|DevicePolicy)");
    // systemd checks that the program exists.
    Files.writeString(
        dir.resolve("hostbin.service"), unit.replace("=/usr/bin/", "=" + dir + "/root/usr/bin/"));
    String analyze = Needs.program("systemd-analyze", "systemd");
    assertThat(output(analyze, "verify", "--man=no", "./hostbin.service"))
        .doesNotContain("hostbin.service");
  }

  /** Every Java is too old for a class file of the highest version. */
  @Test
  void aJavaThatIsTooOldSaysWhichIsNeeded() throws IOException {
    unpackDeb();
    Path jar = dir.resolve("root/usr/share/hostbin/lib/hostbin.jar");
    try (FileSystem classes = FileSystems.newFileSystem(jar)) {
      byte[] launcher = Files.readAllBytes(classes.getPath("org/hostbin/cli/Launcher.class"));
      assertThat(ByteBuffer.wrap(launcher).getShort(6)).as("Java 8").isEqualTo((short) 52);
      Path main = classes.getPath("org/hostbin/cli/Main.class");
      Files.write(
          main, ByteBuffer.wrap(Files.readAllBytes(main)).putShort(6, Short.MAX_VALUE).array());
    }
    for (List<String> command :
        List.of(List.of("root/usr/bin/hostbin"), List.of(Processes.JAVA, "-jar", "" + jar))) {
      Processes.Running run = processes.start(dir, command);
      run.assertEnds(2);
      assertThat(run.output()).startsWith("hostbin: Java 17 or later is needed, but ");
    }
  }

  @Test
  void theManualPageRendersAndTheShellCompletes() throws IOException {
    unpackDeb();
    String groff = Needs.program("groff", "groff-base");
    String page =
        "zcat root/usr/share/man/man1/hostbin.1.gz | " + groff + " -man -ww -Tascii -P-cbou";
    assertThat(output("sh", "-c", page))
        .contains("hostbin estimate", "--keep-waiting", "macterminal")
        .doesNotContain("warning:", "${");

    String complete =
        ". root/usr/share/bash-completion/completions/hostbin; COMP_WORDS=(hostbin send --no-c);"
            + " COMP_CWORD=2; COMP_LINE='hostbin send --no-c'; _complete_hostbin 2>/dev/null; echo $COMPREPLY";
    assertThat(output("bash", "-c", complete)).isEqualTo("--no-compress\n");
  }

  @Test
  void everyLibraryInTheJarHasItsNotice() throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Processes.JAR);
        Stream<Path> folders = Files.walk(jar.getPath("/"), 3)) {
      String notices = Files.readString(jar.getPath("META-INF/THIRD-PARTY.txt"));
      Map<String, String> libraries =
          Map.of(
              "/com/fazecast/", "jSerialComm",
              "/com/google/(common|thirdparty)", "Guava",
              "/com/google/errorprone", "Error Prone",
              "/com/google/gson", "Gson",
              "/com/google/j2objc", "J2ObjC",
              "/com/google/re2j", "RE2/J",
              "/org/jline/", "JLine",
              "/org/jspecify/", "JSpecify",
              "/org/tomlj/", "tomlj",
              "/org/tukaani/", "XZ for Java");
      assertThat(notices).contains(libraries.values()).contains("picocli");
      assertThat(folders.map(Path::toString).filter(p -> p.matches("/(com|org|net|io)/.+/.+")))
          .isNotEmpty()
          .allMatch(
              p -> p.matches("(/org/hostbin/|" + String.join("|", libraries.keySet()) + ").*"));
      assertThat(jar.getPath("META-INF/licenses/Apache-2.0.txt")).content().contains("Version 2.0");
      assertThat(jar.getPath("META-INF/licenses/BSD-3-Clause.txt"))
          .content()
          .contains("binary form");
    }
  }
}
