package org.hostbin.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hostbin.data.Bytes;

/** Runs Jazzer on each target in turn, and is also the class that Jazzer calls. */
public final class Fuzzing {
  private static final String PROPERTY = "hostbin.target";
  private static Target target;

  private Fuzzing() {}

  /** Takes the seconds for each target, and a pattern for their names. */
  public static void main(String[] args) throws Exception {
    boolean found = false;
    for (Target one : Target.all()) {
      if (one.name().matches(args[1])) {
        found |= !fuzz(one, args[0]);
      }
    }
    System.exit(found ? 1 : 0);
  }

  private static boolean fuzz(Target one, String seconds) throws Exception {
    Path folder = Path.of("target/fuzz", one.name());
    Path corpus = Files.createDirectories(folder.resolve("corpus"));
    for (Bytes seed : one.seeds().call()) {
      Files.write(corpus.resolve("seed" + seed.hashCode()), seed.toArray());
    }
    Path log = folder.resolve("log");
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:-OmitStackTraceInFastThrow",
            "-D" + PROPERTY + "=" + one.name(),
            "-cp",
            System.getProperty("java.class.path"),
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + Fuzzing.class.getName(),
            "--instrumentation_includes=org.hostbin.**",
            "--reproducer_path=" + folder,
            "-artifact_prefix=" + folder + "/",
            "-max_total_time=" + seconds,
            "-timeout=20",
            "-max_len=4096",
            corpus.toString());
    int status =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    String summary =
        Files.readAllLines(log, ISO_8859_1).stream()
            .filter(line -> line.startsWith("Done "))
            .findFirst()
            .orElse("");
    System.out.println(one.name() + ": " + (status == 0 ? summary : "FOUND SOMETHING; see " + log));
    return status == 0;
  }

  public static void fuzzerInitialize() {
    target =
        Target.all().stream()
            .filter(one -> one.name().equals(System.getProperty(PROPERTY)))
            .findFirst()
            .orElseThrow();
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    target.check().on(Bytes.copyOf(input));
  }
}
