package org.hostbin.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/** Runs Jazzer on each target in turn, and is also the class that Jazzer calls. */
public final class Fuzzing {
  private static final String PROPERTY = "hostbin.target";

  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xmx256m",
          "-Xms256m",
          "-XX:+UseSerialGC",
          "-XX:-OmitStackTraceInFastThrow",
          // Jimfs throws an exception for each file that is missing, and deep traces are slow.
          "-XX:MaxJavaStackTraceDepth=20",
          // Jazzer reports each comparison through JNI. Java 18 dropped this quicker kind of call.
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:+CriticalJNINatives");

  /** Test code, and loops whose branches tell the fuzzer nothing. They still run. */
  private static final List<String> NOT_INSTRUMENTED =
      List.of(
          "org.hostbin.fuzz.**",
          "org.hostbin.testing.**",
          "org.hostbin.sim.**",
          "org.hostbin.base.Crc16",
          "org.hostbin.base.Fcs",
          "org.hostbin.base.VirtualScheduler",
          "org.hostbin.data.Bytes",
          "org.hostbin.photo.Resampler",
          "org.hostbin.protocol.model.AdaptiveProbabilities",
          "org.hostbin.protocol.model.Bits",
          "org.hostbin.protocol.model.ContextStatistics",
          "org.hostbin.protocol.model.Hash",
          "org.hostbin.protocol.model.History",
          "org.hostbin.protocol.model.LearnedTables",
          "org.hostbin.protocol.model.Logistic",
          "org.hostbin.protocol.model.Mixer",
          "org.hostbin.protocol.model.MixerNetwork",
          "org.hostbin.protocol.model.SlotTable",
          "org.hostbin.tnc.adapt.LossEstimate",
          "org.hostbin.tnc.ax25.Hdlc");

  private static Target target;

  private Fuzzing() {}

  /**
   * Takes the inputs for each target, the most seconds for each (0 for no limit), and a pattern for
   * their names. Further arguments are options for the fuzzer's JVM.
   */
  public static void main(String[] args) throws Exception {
    List<String> limits = List.of("-runs=" + args[0], "-max_total_time=" + args[1]);
    List<String> jvmOptions = List.of(args).subList(3, args.length);
    boolean found = false;
    for (Target one : Target.all()) {
      if (one.name().matches(args[2])) {
        found |= !fuzz(one, limits, jvmOptions);
      }
    }
    System.exit(found ? 1 : 0);
  }

  private static boolean fuzz(Target one, List<String> limits, List<String> jvmOptions)
      throws Exception {
    Path folder = folderOf(one);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.addAll(jvmOptions);
    command.addAll(
        List.of(
            "-D" + PROPERTY + "=" + one.name(),
            "-cp",
            System.getProperty("java.class.path"),
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + Fuzzing.class.getName(),
            "--instrumentation_includes=org.hostbin.**",
            "--instrumentation_excludes=" + String.join(File.pathSeparator, NOT_INSTRUMENTED),
            "--custom_hook_includes=org.hostbin.**",
            "--custom_hook_excludes=org.hostbin.fuzz.**"
                + File.pathSeparator
                + "org.hostbin.testing.**",
            "--trace=cov" + File.pathSeparator + "cmp",
            "--reproducer_path=" + folder,
            "-artifact_prefix=" + folder + "/",
            "-timeout=20",
            "-max_len=" + one.maxBytes()));
    if (one.runsStation()) {
      // These hooks trace each character that a pattern tests, and a station tests very many.
      command.add("--disabled_hooks=com.code_intelligence.jazzer.sanitizers.RegexRoadblocks");
    }
    command.addAll(limits);
    command.add(Files.createDirectories(folder.resolve("corpus")).toString());
    Path log = folder.resolve("log");
    int status =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    System.out.printf(
        "%-15s %s%n",
        one.name(),
        status == 0 ? summary(Files.readString(log, ISO_8859_1)) : "FOUND SOMETHING; see " + log);
    return status == 0;
  }

  private static Path folderOf(Target one) {
    return Path.of("target/fuzz", one.name());
  }

  private static String summary(String log) {
    return "%7s inputs, %4s s, %4s s of CPU, %5s edges covered (%s at the start)"
        .formatted(
            find("Done (\\d+) runs", log),
            find("Done \\d+ runs in (\\d+)", log),
            find("CPU seconds: (\\d+)", log),
            find("DONE\\s+cov: (\\d+)", log),
            find("INITED\\s+cov: (\\d+)", log));
  }

  private static String find(String pattern, String log) {
    Matcher matcher = Pattern.compile(pattern).matcher(log);
    return matcher.find() ? matcher.group(1) : "?";
  }

  /** The seeds are made here, so that they use only the compression that the stations will. */
  public static void fuzzerInitialize() throws Exception {
    target =
        Target.all().stream()
            .filter(one -> one.name().equals(System.getProperty(PROPERTY)))
            .findFirst()
            .orElseThrow();
    if (target.runsStation() && !Boolean.getBoolean("hostbin.withModels")) {
      ModelRoom.takeAll();
    }
    for (Bytes seed : target.seeds().call()) {
      Files.write(folderOf(target).resolve("corpus/seed" + seed.hashCode()), seed.toArray());
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    target.check().on(Bytes.copyOf(input));
  }

  /** On a busy computer, this says more than the time on the clock. */
  public static void fuzzerTearDown() {
    ProcessHandle.current()
        .info()
        .totalCpuDuration()
        .ifPresent(cpu -> System.err.println("CPU seconds: " + cpu.toSeconds()));
  }
}
