package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.testing.Needs;

/**
 * Two Dire Wolf modems, each hearing the other's audio in real time. Dire Wolf listens on every
 * interface, so they and all that is started after them get a private network.
 */
public final class AudioLoop implements AutoCloseable {
  public static final String FIRST_KISS = " --profile kiss --port tcp://127.0.0.1:18001";
  public static final String SECOND_KISS = " --profile kiss --port tcp://127.0.0.1:18011";
  static final int SECOND_AGW_PORT = 18010;

  private static final Duration TICK = Duration.ofMillis(20);

  private static final Pattern SENT_I_FRAME =
      Pattern.compile("\\[0L\\] \\S+:\\(I cmd, n\\(s\\)=(\\d+)");

  private final List<Processes.Running> modems = new ArrayList<>();
  private final List<RandomAccessFile> speakers = new ArrayList<>();
  private final ScheduledThreadPoolExecutor pump = new ScheduledThreadPoolExecutor(2);

  public AudioLoop(Processes processes, Path dir) throws IOException {
    this(processes, dir, 1200, 0, "");
  }

  /**
   * Each modem drops {@code lossPercent} of what it hears, and has the further line {@code
   * setting}.
   */
  AudioLoop(Processes processes, Path dir, int baud, int lossPercent, String setting)
      throws IOException {
    processes.enterPrivateNetwork(dir);
    for (int n = 0; n < 2; n++) {
      String configuration =
          """
          ACHANNELS 1
          CHANNEL 0
          MYCALL N0CALL-1%1$d
          MODEM %2$d
          TXDELAY 30
          PACLEN 256
          MAXFRAME 7
          AGWPORT 180%1$d0
          KISSPORT 180%1$d1
          %3$s
          """
              .formatted(n, baud, setting);
      startModem(processes, dir, baud, lossPercent, configuration);
    }
    joinModems(baud);
  }

  /** Each of the two stations has a network of its own, so both can have the same TCP ports. */
  AudioLoop(List<Processes> stations, Path dir, int baud, List<String> configurations)
      throws IOException {
    for (int n = 0; n < 2; n++) {
      stations.get(n).enterPrivateNetwork(dir);
      startModem(stations.get(n), dir, baud, 0, configurations.get(n));
    }
    joinModems(baud);
  }

  private static int samplesPerSecond(int baud) {
    return baud == 9600 ? 48_000 : 22_050;
  }

  private void startModem(
      Processes processes, Path dir, int baud, int lossPercent, String configuration)
      throws IOException {
    String direwolf = Needs.program("direwolf", "direwolf");
    int n = modems.size();
    processes.start(dir, List.of("mkfifo", n + ".fifo")).assertEnds(0);
    speakers.add(new RandomAccessFile(dir.resolve(n + ".fifo").toFile(), "rw"));
    Files.writeString(
        dir.resolve(n + ".conf"),
        "ADEVICE stdin file:FILE=%d.fifo,FORMAT=raw\nARATE %d\n%s"
            .formatted(n, samplesPerSecond(baud), configuration));
    List<String> command =
        List.of(
            "stdbuf",
            "-oL",
            direwolf,
            "-t",
            "0",
            "-q",
            "hd",
            "-c",
            n + ".conf",
            "-E",
            "R" + lossPercent);
    modems.add(processes.startWithInput(dir, command));
  }

  private void joinModems(int baud) throws IOException {
    int bytesPerTick = (int) (2 * samplesPerSecond(baud) * TICK.toMillis() / 1000);
    for (int n = 0; n < 2; n++) {
      InputStream speaker = new FileInputStream(speakers.get(n).getFD());
      OutputStream microphone = modems.get(1 - n).process().getOutputStream();
      pump.scheduleAtFixedRate(
          () -> move(speaker, microphone, bytesPerTick), 0, TICK.toMillis(), TimeUnit.MILLISECONDS);
      modems.get(n).awaitOutput("Ready to accept KISS TCP client");
      modems.get(n).awaitOutput("Ready to accept AGW client");
    }
  }

  /** What is not transmitted is silence. */
  private static void move(InputStream speaker, OutputStream microphone, int bytes) {
    try {
      byte[] samples = new byte[bytes];
      speaker.readNBytes(samples, 0, Math.min(samples.length, speaker.available() & ~1));
      microphone.write(samples);
      microphone.flush();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** What one modem says it has sent and heard. */
  String log(int modem) throws IOException {
    return modems.get(modem).output();
  }

  /** By the modems' own logs: the I frames whose number does not follow on the one before. */
  public int repeatedFrames() throws IOException {
    int repeated = 0;
    for (int modem = 0; modem < 2; modem++) {
      int expected = 0;
      Matcher frame = SENT_I_FRAME.matcher(log(modem));
      assertThat(frame.find()).as("an I frame in:%n%s", log(modem)).isTrue();
      do {
        // By its first data byte Dire Wolf may guess that a frame counts to 128.
        boolean isNext = Integer.parseInt(frame.group(1)) % 8 == expected % 8;
        expected += isNext ? 1 : 0;
        repeated += isNext ? 0 : 1;
      } while (frame.find());
    }
    return repeated;
  }

  @Override
  public void close() throws IOException {
    pump.shutdownNow();
    for (RandomAccessFile speaker : speakers) {
      speaker.close();
    }
  }
}
