package org.hostbin.testing;

import com.google.common.collect.Iterables;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.settings.PeerSettings;
import org.hostbin.station.JobResult;
import org.hostbin.station.Station;
import org.hostbin.station.StationEvent;
import org.hostbin.station.TypedLines;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/** A station's surroundings in a test: its folder, its keyboard, and all that it reported. */
public final class TestHost {
  public final Path folder;
  public final TypedLines typed = new TypedLines();
  public final List<StationEvent> events = new ArrayList<>();
  public PeerSettings peers = PeerSettings.UNKNOWN;
  public Consumer<TransferEvent> onTransferEvent = event -> {};
  public Duration silenceLimit = Duration.ofMinutes(5);
  public TransferProtocol protocol = BinProtocol.USUAL;
  public JobResult result;
  public boolean expectsFaults;
  private final Scheduler clock;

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

  public Station station() {
    return new Station(clock, protocol, silenceLimit, call -> peers, typed, this::record);
  }

  private void record(StationEvent event) {
    events.add(event);
    if (event instanceof StationEvent.Fault fault && !expectsFaults) {
      throw new AssertionError(fault.cause());
    }
    if (event instanceof StationEvent.OnLink onLink) {
      onTransferEvent.accept(onLink.event());
    }
  }

  public Inbox inbox(String peer) {
    return new DownloadFolder(folder).inboxFor(peer, Optional.empty());
  }

  public <T> List<T> all(Class<T> kind) {
    return events.stream()
        .map(event -> event instanceof StationEvent.OnLink onLink ? onLink.event() : event)
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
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
    return all(TransferEvent.Notice.class).toString() + all(StationEvent.Notice.class);
  }

  /** The finished files, by name. */
  public Map<String, Bytes> files() {
    return contents(folder, "");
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
