package org.hostbin.tnc.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.fazecast.jSerialComm.SerialPort;
import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The adapter against mocks that act as jSerialComm's native code for Windows and macOS reads. */
class OtherSystemsTest {
  private static final int BAUD = 1200;
  private static final long NANOS_PER_BYTE = 10_000_000_000L / BAUD;
  private static final int ADAPTER_BYTES = 128;

  private final SerialPort port = mock(SerialPort.class);
  private final AtomicLong now = new AtomicLong();
  private int written;
  private long onTheWireWhenPurged = -1;

  private SerialDevice open(String os, String device) throws PortException {
    Ticker clock =
        new Ticker() {
          @Override
          public long read() {
            return now.get();
          }
        };
    return SerialDevice.open(
        port,
        new PortAddress.Serial(device, SerialLine.DEFAULT.at(BAUD)),
        device,
        new SerialDevice.Computer(SerialSystem.named(os), clock, now::addAndGet));
  }

  private long onTheWire() {
    return Math.min(written, now.get() / NANOS_PER_BYTE);
  }

  /** The system counts only the bytes that the USB adapter has not yet taken. */
  private int inTheSystem() {
    return (int) Math.max(0, written - onTheWire() - ADAPTER_BYTES);
  }

  /** A write on macOS waits until the system's queue is empty; one on Windows returns at once. */
  private void behaveLikeAUsbAdapter(boolean writeWaits) {
    when(port.openPort()).thenReturn(true);
    when(port.writeBytes(any(), anyInt()))
        .thenAnswer(
            call -> {
              written += call.<Integer>getArgument(1);
              now.addAndGet(writeWaits ? inTheSystem() * NANOS_PER_BYTE : 0);
              return call.getArgument(1);
            });
    when(port.bytesAwaitingWrite()).thenAnswer(call -> inTheSystem());
    when(port.flushIOBuffers())
        .thenAnswer(
            call -> {
              onTheWireWhenPurged = onTheWire();
              return true;
            });
  }

  @ParameterizedTest(name = "{0}, {1} bytes")
  @CsvSource({"Windows 11, 9", "Windows 11, 200", "Mac OS X, 9", "Mac OS X, 200"})
  void theLastBytesAreOnTheWireBeforeClosingDiscardsTheRest(String os, int size) throws Exception {
    behaveLikeAUsbAdapter(os.startsWith("Mac"));
    Port threaded = new ThreadedPort("the port", open(os, "usb"), Runnable::run);
    for (Bytes part : Content.random(size, 1).split(50)) {
      threaded.write(part);
    }
    threaded.finish(() -> {});
    assertThat(onTheWireWhenPurged).isEqualTo(size);
    assertThat(Duration.ofNanos(now.get() - size * NANOS_PER_BYTE))
        .isLessThan(Duration.ofMillis(50));
  }

  @ParameterizedTest(name = "{0} waiting")
  @CsvSource({"0, 1", "7, 7", "9000, 4096"})
  void aWindowsDriverIsNeverAskedToWaitForMoreThanOneByte(int waiting, int read) throws Exception {
    when(port.openPort()).thenReturn(true);
    when(port.bytesAvailable()).thenReturn(waiting);
    when(port.readBytes(any(), anyInt())).thenAnswer(call -> call.getArgument(1));
    assertThat(open("Windows 11", "COM21").read(new byte[4096])).isEqualTo(read);
  }

  @Test
  void aVirtualPortThatIgnoresItsSpeedDoesNotHoldUpClosingForLong() throws Exception {
    when(port.openPort()).thenReturn(true);
    when(port.writeBytes(any(), anyInt())).thenAnswer(call -> call.getArgument(1));
    SerialDevice device = open("Windows 11", "COM20");
    device.write(new byte[1_000_000]);
    device.drain();
    assertThat(Duration.ofNanos(now.get())).isLessThan(Duration.ofSeconds(5));
  }

  @ParameterizedTest(name = "{0}: {2}")
  @CsvSource({
    "Windows 11, COM3, 2, there is no serial port COM3",
    "Windows 11, COM3, 1167, there is no serial port COM3",
    "Windows 11, COM3, 5, COM3 is in use",
    "Windows 11, COM3, 121, is the device on and in range",
    "Windows 11, COM3, 87, has that speed",
    "Windows 11, COM3, 13, system error 13",
    "Mac OS X, /dev/cu.usbserial, 35, is in use",
    "Mac OS X, /dev/cu.usbserial, 16, is in use",
    "Mac OS X, /dev/cu.usbserial, 6, there is no serial port",
    "Mac OS X, /dev/cu.usbserial, 1, Privacy & Security",
    "Linux, /dev/ttyS9, 11, is in use",
    "Linux, /dev/ttyS9, 5, system error 5",
    "Linux, /dev/ttyS9, 13, dialout",
    "Linux, /dev/pts/9999, 13, Run hostbin as that user"
  })
  void eachSystemsErrorCodesAreExplained(String os, String device, int code, String words) {
    when(port.getLastErrorCode()).thenReturn(code);
    assertThatThrownBy(() -> open(os, device)).hasMessageContaining(words);
  }

  @Test
  void aPortThatThisProcessHasOpenIsInUseAndNotMissing() throws PortException {
    when(port.openPort()).thenReturn(true, false);
    when(port.getLastErrorCode()).thenReturn(2);
    SerialDevice first = open("Windows 11", "COM7");
    assertThatThrownBy(() -> open("Windows 11", "COM7")).hasMessageContaining("is in use");
    first.close();
    assertThatThrownBy(() -> open("Windows 11", "COM7")).hasMessageContaining("no serial port");
  }

  @Test
  void portsAreListedOnceAndAsTheOperatorTypesThem() {
    assertThat(SerialDevice.list(List.of(listed("COM12", "\\\\.\\COM12")), SerialSystem.WINDOWS))
        .extracting(Ports.Listed::device)
        .containsExactly("COM12");
    List<SerialPort> twins =
        List.of(listed("cu.usb", "/dev/cu.usb"), listed("tty.usb", "/dev/tty.usb"));
    assertThat(SerialDevice.list(twins, SerialSystem.MACOS))
        .extracting(Ports.Listed::device)
        .containsExactly("/dev/cu.usb");
  }

  private static SerialPort listed(String name, String path) {
    SerialPort found = mock(SerialPort.class);
    when(found.getSystemPortName()).thenReturn(name);
    when(found.getSystemPortPath()).thenReturn(path);
    when(found.getPortDescription()).thenReturn("USB");
    return found;
  }
}
