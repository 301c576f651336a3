package org.hostbin.tnc.port;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import com.fazecast.jSerialComm.SerialPortThreadFactory;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** The only user of jSerialComm, whose native code loads when one of these methods is first run. */
final class SerialDevice implements Device {
  /**
   * jSerialComm rounds its timeout to 100 ms and overflows at 25.6 s, so reads are kept short and
   * longer timeouts are left to the callers.
   */
  private static final int READ_TIMEOUT_MS = 200;

  private static final Duration DRAIN_POLL_INTERVAL = Duration.ofMillis(10);

  private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  /** This and the next two are system error codes: Win32's on Windows, errno elsewhere. */
  private static final Set<Integer> IN_USE = WINDOWS ? Set.of(5, 32) : Set.of(11, 16, 35);

  private static final Set<Integer> FORBIDDEN = WINDOWS ? Set.of() : Set.of(1, 13);
  private static final int NOT_FOUND = 2;

  private static final AtomicBoolean LOAD_PRIVATELY = new AtomicBoolean();

  private final SerialPort port;

  private SerialDevice(SerialPort port) {
    this.port = port;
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
            // nativeCodeFailed() has already given the operator a readable message.
          }
        });
  }

  static SerialDevice open(PortAddress.Serial address) throws PortException {
    String device = address.device();
    String path = WINDOWS ? device : existingPath(device);
    SerialPort port;
    try {
      loadNativeCode();
      port = SerialPort.getCommPort(path);
    } catch (SerialPortInvalidPortException failure) {
      throw missing(device);
    } catch (LinkageError failure) {
      throw nativeCodeFailed(failure);
    }
    return open(port, address);
  }

  static SerialDevice open(SerialPort port, PortAddress.Serial address) throws PortException {
    configure(port, address.line());
    if (!port.openPort()) {
      throw notOpened(address, port.getLastErrorCode());
    }
    return new SerialDevice(port);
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
  private static String existingPath(String device) throws PortException {
    File file = new File(device).getAbsoluteFile();
    if (!file.exists()) {
      throw missing(device);
    } else if (file.isFile() || file.isDirectory()) {
      throw new PortException(device + " is not a serial port. 'hostbin ports' lists them.");
    }
    return file.getPath();
  }

  private static PortException missing(String device) {
    return new PortException(
        "there is no serial port " + device + ". Is it plugged in? 'hostbin ports' lists them.");
  }

  private static PortException notOpened(PortAddress.Serial address, int error) {
    String device = address.device();
    if (error == NOT_FOUND) {
      return missing(device);
    } else if (IN_USE.contains(error)) {
      return new PortException(device + " is in use. Close the program that has it open.");
    } else if (FORBIDDEN.contains(error)) {
      return new PortException(
          "no permission to open "
              + device
              + ". Join the group that owns it (often dialout) and log in again.");
    }
    return new PortException(
        "cannot open %s (system error %d). Check that it is a serial port and has that speed."
            .formatted(address, error));
  }

  private static PortException nativeCodeFailed(LinkageError failure) {
    return new PortException(
        "the serial port library could not load its native code. Start Java with"
            + " -DjSerialComm.library.path=FOLDER, naming a folder that allows programs to run.",
        failure);
  }

  static List<Ports.Listed> list() throws PortException {
    try {
      loadNativeCode();
      return Arrays.stream(SerialPort.getCommPorts())
          .map(
              port ->
                  new Ports.Listed(
                      WINDOWS ? port.getSystemPortName() : port.getSystemPortPath(),
                      port.getPortDescription()))
          .toList();
    } catch (LinkageError failure) {
      throw nativeCodeFailed(failure);
    }
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = port.readBytes(buffer, buffer.length);
    if (count < 0) {
      throw new IOException("the device is gone");
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException("the device takes no more data");
    }
  }

  /** A write returns before its bytes have left on Windows, and closing would discard them. */
  @Override
  public void drain() {
    while (port.bytesAwaitingWrite() > 0 && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(DRAIN_POLL_INTERVAL.toNanos());
    }
  }

  @Override
  public void close() {
    // A write that flow control has stopped would otherwise keep the port from closing.
    port.flushIOBuffers();
    port.closePort();
  }
}
