package org.hostbin.tnc.port;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import com.fazecast.jSerialComm.SerialPortThreadFactory;
import com.google.common.base.Ticker;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/** The only user of jSerialComm, whose native code loads when one of these methods is first run. */
final class SerialDevice implements Device {
  /**
   * jSerialComm rounds its timeout to 100 ms and overflows at 25.6 s, so reads are kept short and
   * longer timeouts are left to the callers.
   */
  private static final int READ_TIMEOUT_MS = 200;

  private static final Duration DRAIN_POLL_INTERVAL = Duration.ofMillis(10);

  /** The most that a USB adapter holds in its own buffer, which the system does not count. */
  private static final int ADAPTER_BUFFER_BYTES = 512;

  /** With the start and the stop bit. */
  private static final int BITS_PER_BYTE = 10;

  private static final boolean WINDOWS = SerialSystem.CURRENT == SerialSystem.WINDOWS;
  private static final AtomicBoolean LOAD_PRIVATELY = new AtomicBoolean();

  /** jSerialComm reports a port that this process has open already as one that does not exist. */
  private static final Set<String> OPEN_PATHS = ConcurrentHashMap.newKeySet();

  /**
   * The computer that the port is on.
   *
   * @param pause blocks the calling thread for so many nanoseconds
   */
  record Computer(SerialSystem system, Ticker clock, LongConsumer pause) {
    static final Computer THIS =
        new Computer(SerialSystem.CURRENT, Ticker.systemTicker(), LockSupport::parkNanos);
  }

  private final SerialPort port;
  private final String path;
  private final Computer computer;
  private final long nanosPerByte;

  /** When the bytes written so far can have left the wire. Only the writing thread uses it. */
  private long lineIdleAt;

  private SerialDevice(SerialPort port, String path, int baud, Computer computer) {
    this.port = port;
    this.path = path;
    this.computer = computer;
    nanosPerByte = TimeUnit.SECONDS.toNanos(BITS_PER_BYTE) / baud;
    lineIdleAt = computer.clock().read();
  }

  static void keepNativeCodePrivate() {
    // Windows gives each user a temporary folder of their own.
    LOAD_PRIVATELY.set(!WINDOWS);
  }

  private static synchronized void loadNativeCode() {
    if (LOAD_PRIVATELY.getAndSet(false)) {
      SerialPortThreadFactory.set(SerialDevice::threadIgnoringLinkErrors);
      NativeCodeFolder.during(SerialPort::getVersion);
    }
  }

  /** The library's shutdown hook calls native code even if that never loaded. */
  private static Thread threadIgnoringLinkErrors(Runnable task) {
    return new Thread(
        () -> {
          try {
            task.run();
          } catch (UnsatisfiedLinkError alreadyReported) {
            // open() or list() has already given the operator a readable message.
          }
        });
  }

  static SerialDevice open(PortAddress.Serial address) throws PortException {
    String device = address.device();
    String path = WINDOWS ? device : realPath(device);
    if (SerialSystem.CURRENT == SerialSystem.LINUX && !address.line().isShared()) {
      Optional<String> holder = PortHolders.find(Path.of(path));
      if (holder.isPresent()) {
        throw SerialErrors.heldBy(device, holder.get());
      }
    }
    SerialPort port;
    try {
      loadNativeCode();
      port = SerialPort.getCommPort(path);
    } catch (SerialPortInvalidPortException failure) {
      throw SerialErrors.missing(device);
    } catch (LinkageError failure) {
      throw SerialErrors.nativeCodeFailed(failure);
    }
    return open(port, address, path, Computer.THIS);
  }

  static SerialDevice open(
      SerialPort port, PortAddress.Serial address, String path, Computer computer)
      throws PortException {
    configure(port, address.line());
    if (!port.openPort()) {
      throw OPEN_PATHS.contains(path)
          ? SerialErrors.inUse(address.device())
          : SerialErrors.notOpened(address, path, port.getLastErrorCode(), computer.system());
    }
    OPEN_PATHS.add(path);
    return new SerialDevice(port, path, address.line().baud(), computer);
  }

  /**
   * Applies every setting before the port is opened: jSerialComm sleeps on a later change, and a
   * pty has no DTR or RTS to set.
   */
  private static void configure(SerialPort port, SerialLine line) {
    port.setComPortParameters(line.baud(), 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setFlowControl(
        line.rtsCts()
            ? SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED
            : SerialPort.FLOW_CONTROL_DISABLED);
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING,
        READ_TIMEOUT_MS,
        0);
    if (!line.dtr()) {
      port.clearDTR();
    }
    if (!line.rts() && !line.rtsCts()) {
      port.clearRTS();
    }
  }

  /** The library would try a missing path again under /dev and so might open another device. */
  private static String realPath(String device) throws PortException {
    try {
      Path path = Path.of(device);
      if (Files.isSymbolicLink(path) && !Files.exists(path)) {
        // Linux lets nobody follow another user's link in /tmp.
        throw Files.notExists(path)
            ? SerialErrors.deadLink(device)
            : SerialErrors.anotherUsersPty(device);
      } else if (Files.isRegularFile(path) || Files.isDirectory(path)) {
        throw new PortException(device + " is not a serial port. 'hostbin ports' lists them.");
      }
      return path.toRealPath().toString();
    } catch (IOException | InvalidPathException notThere) {
      throw SerialErrors.missing(device);
    }
  }

  static List<Ports.Listed> list() throws PortException {
    try {
      loadNativeCode();
      return list(List.of(SerialPort.getCommPorts()), SerialSystem.CURRENT);
    } catch (LinkageError failure) {
      throw SerialErrors.nativeCodeFailed(failure);
    }
  }

  static List<Ports.Listed> list(List<SerialPort> ports, SerialSystem system) {
    Function<SerialPort, String> name =
        system == SerialSystem.WINDOWS
            ? SerialPort::getSystemPortName
            : SerialPort::getSystemPortPath;
    Set<String> all = ports.stream().map(name).collect(Collectors.toSet());
    return ports.stream()
        .map(port -> new Ports.Listed(name.apply(port), port.getPortDescription()))
        .filter(port -> system.isListed(port.device(), all))
        .toList();
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    // On Windows it is up to the driver to end a read at the first byte, and Wine's waits for all
    // that was asked for. Asking only for what is there works with either.
    int wanted =
        computer.system() == SerialSystem.WINDOWS
            ? Ints.constrainToRange(port.bytesAvailable(), 1, buffer.length)
            : buffer.length;
    int count = port.readBytes(buffer, wanted);
    if (count < 0) {
      throw new IOException("the device is gone");
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    lineIdleAt = Math.max(lineIdleAt, computer.clock().read()) + bytes.length * nanosPerByte;
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException("the device takes no more data");
    }
  }

  /**
   * Waits for the last bytes, which closing would discard. On Windows a write returns while they
   * are still in the system's queue. There and on macOS they may then still be in a USB adapter, so
   * the time that they take on the wire is waited for too.
   */
  @Override
  public void drain() {
    while (port.bytesAwaitingWrite() > 0 && !Thread.currentThread().isInterrupted()) {
      computer.pause().accept(DRAIN_POLL_INTERVAL.toNanos());
    }
    if (computer.system() != SerialSystem.LINUX) {
      Ticker clock = computer.clock();
      long end =
          Math.min(lineIdleAt, clock.read() + ADAPTER_BUFFER_BYTES * nanosPerByte)
              + DRAIN_POLL_INTERVAL.toNanos();
      while (clock.read() < end && !Thread.currentThread().isInterrupted()) {
        computer.pause().accept(DRAIN_POLL_INTERVAL.toNanos());
      }
    }
  }

  @Override
  public void close() {
    // A write that flow control has stopped would otherwise keep the port from closing.
    port.flushIOBuffers();
    port.closePort();
    OPEN_PATHS.remove(path);
  }
}
