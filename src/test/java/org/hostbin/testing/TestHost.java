package org.hostbin.testing;

import com.google.common.collect.Iterables;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.Downloads;
import org.hostbin.job.AnswerJob;
import org.hostbin.job.FetchJob;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.job.JobRunner;
import org.hostbin.job.ReceivedFiles;
import org.hostbin.job.SendJob;
import org.hostbin.job.TypedLines;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Redial;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Assertions;

/** The computer of a station in a test: its settings and folder, and all that its jobs reported. */
public final class TestHost implements Listener {
  /** A call was placed. */
  public record Calling() {}

  public final Path folder;
  public final List<Object> events = new ArrayList<>();
  public final List<Long> airBytes = new ArrayList<>();
  public TypedLines typed;
  public boolean mayResume = true;
  public PeerSettings peers = PeerSettings.UNKNOWN;
  public Consumer<TransferEvent> onTransferEvent = event -> {};
  public Duration silenceLimit = Duration.ofMinutes(5);
  public TransferProtocol protocol = BinProtocol.DEFAULT;
  public JobResult result;

  private final Scheduler clock;
  private final List<String> typedAhead = new ArrayList<>();
  private boolean justStarted;

  public TestHost(Scheduler clock) {
    this(clock, Long.MAX_VALUE / 2);
  }

  public TestHost(Scheduler clock, long diskBytes) {
    this.clock = clock;
    long size = Math.min(diskBytes, 1L << 32);
    Configuration disk =
        Configuration.unix().toBuilder().setBlockSize(512).setMaxSize(size).build();
    folder = Jimfs.newFileSystem(disk).getPath("/in");
  }

  /** Those of a program on the library, which takes files into the folder. */
  public StationSettings settings(Option... options) {
    DownloadFolder downloads = new DownloadFolder(folder);
    Downloads inbox =
        new Downloads() {
          @Override
          public IncomingFile open(String peer, Offer offer, Optional<String> name, boolean resume)
              throws IOException {
            return downloads.open(peer, offer, name, resume && mayResume);
          }

          @Override
          public String safePath(String peer, String path) throws IOException {
            return downloads.safePath(peer, path);
          }

          @Override
          public long heldBytes(String peer, Offer offer, Optional<String> name) {
            return downloads.heldBytes(peer, offer, name);
          }
        };
    return StationSettings.of(options)
        .withDownloads(inbox)
        .withSilenceLimit(silenceLimit)
        .withPeers(call -> peers);
  }

  /** As the commands choose them. */
  public StationSettings settingsFor(Job job) {
    if (job instanceof SendJob) {
      return StationSettings.of(Option.UNATTENDED)
          .withSilenceLimit(silenceLimit)
          .withPeers(call -> peers);
    }
    return (job instanceof AnswerJob
            ? settings(Option.UNATTENDED, Option.ANSWERS_CALLS)
            : settings(Option.UNATTENDED))
        .withPrimaryProtocol(protocol);
  }

  public Job fetchJob(Call call, List<String> commands) {
    return new FetchJob(call, commands, new ReceivedFiles(protocol, ""), silenceLimit);
  }

  public Job answerJob(boolean keepWaiting) {
    return new AnswerJob(
        new ReceivedFiles(protocol, ""),
        Optional.of(silenceLimit).filter(any -> keepWaiting),
        clock);
  }

  public JobRunner run(Job job, Function<Listener, Tnc> open) {
    result = null;
    typed = new TypedLines(() -> {});
    typedAhead.forEach(typed::add);
    typedAhead.clear();
    JobRunner runner = new JobRunner(job, List.of(this, typed));
    runner.end.thenAccept(end -> result = end.job());
    return runner.start(open);
  }

  public void type(String line) {
    if (typed == null) {
      typedAhead.add(line);
    } else {
      typed.add(line);
      typed.pass();
    }
  }

  private void record(TransferEvent event) {
    events.add(event);
    onTransferEvent.accept(event);
  }

  @Override
  public void calling(Connection connection) {
    events.add(new Calling());
  }

  @Override
  public void redialling(Connection connection, Redial redial) {
    events.add(redial);
  }

  @Override
  public void text(Connection connection, Bytes text) {
    record(new TransferEvent.Said(text));
  }

  @Override
  public void chat(Connection connection, Bytes line) {
    record(new TransferEvent.Chat(line));
  }

  @Override
  public void started(Connection connection, Progress start) {
    justStarted = true;
    record(new TransferEvent.Started(start.name(), start.length(), start.offset()));
  }

  @Override
  public void progress(Connection connection, Progress progress) {
    if (!justStarted) {
      record(new TransferEvent.Progress(progress.position()));
    }
    justStarted = false;
  }

  @Override
  public void finished(Connection connection, TransferResult attempt, boolean sending) {
    airBytes.add(connection.airBytes());
    record(new TransferEvent.Finished(attempt));
  }

  @Override
  public void skipped(Connection connection, TransferResult attempt, boolean sending) {}

  @Override
  public void notice(Connection connection, String message) {
    notice(message);
  }

  @Override
  public void notice(String message) {
    events.add(new TransferEvent.Notice(message));
    if (message.startsWith("Internal error")) {
      // Outside the listener, where it would only be logged.
      clock.execute(() -> Assertions.fail(message));
    }
  }

  public IncomingFile open(String peer, Offer offer) throws IOException {
    return new DownloadFolder(folder).open(peer, offer, Optional.empty(), true);
  }

  public <T> List<T> all(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public List<TransferResult> attempts() {
    return all(TransferEvent.Finished.class).stream().map(TransferEvent.Finished::result).toList();
  }

  public List<TransferResult.Outcome> outcomes() {
    return attempts().stream().map(TransferResult::outcome).toList();
  }

  public TransferResult lastAttempt() {
    return Iterables.getLast(attempts());
  }

  public long position() {
    return Iterables.getLast(all(TransferEvent.Progress.class), new TransferEvent.Progress(0))
        .position();
  }

  public String textShown() {
    return all(TransferEvent.Said.class).stream()
        .map(said -> said.text().latin1())
        .collect(Collectors.joining());
  }

  public List<String> chat() {
    return all(TransferEvent.Chat.class).stream().map(chat -> chat.line().latin1()).toList();
  }

  public String notices() {
    return all(TransferEvent.Notice.class).toString();
  }

  /** The finished files, by name. */
  public Map<String, Bytes> files() {
    return contents(folder, "");
  }

  /** The finished files, by path. */
  public Map<String, Bytes> tree() {
    return tree(folder);
  }

  public static Map<String, Bytes> tree(Path dir) {
    Map<String, Bytes> found = contents(dir, "");
    try (Stream<Path> paths = Files.exists(dir) ? Files.list(dir) : Stream.empty()) {
      paths
          .filter(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
          .filter(path -> !path.endsWith(".hostbin"))
          .forEach(
              path ->
                  tree(path)
                      .forEach((name, bytes) -> found.put(path.getFileName() + "/" + name, bytes)));
      return found;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public List<Bytes> fragments() {
    return List.copyOf(contents(folder.resolve(".hostbin"), ".part").values());
  }

  public static Map<String, Bytes> contents(Path dir, String suffix) {
    Map<String, Bytes> found = new TreeMap<>();
    try (Stream<Path> paths = Files.exists(dir) ? Files.list(dir) : Stream.empty()) {
      for (Path path : paths.filter(Files::isRegularFile).toList()) {
        if (path.toString().endsWith(suffix)) {
          found.put(path.getFileName().toString(), Bytes.copyOf(Files.readAllBytes(path)));
        }
      }
      return found;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
