package org.hostbin.tnc.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.fazecast.jSerialComm.SerialPort;
import com.google.common.base.Ticker;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.InOrder;

/**
 * What the adapter asks of jSerialComm. A pty has no modem lines and no transmit buffer to show it.
 */
class SerialDeviceTest {
  private final SerialPort port = mock(SerialPort.class);
  private final InOrder order = inOrder(port);

  @BeforeEach
  void stubAWorkingPort() {
    when(port.openPort()).thenReturn(true);
    when(port.writeBytes(any(), anyInt())).thenAnswer(call -> call.getArgument(1));
  }

  private SerialDevice open(SerialLine line) throws PortException {
    return SerialDevice.open(
        port,
        new PortAddress.Serial("/dev/ttyUSB0", line),
        "/dev/ttyUSB0",
        new SerialDevice.Computer(SerialSystem.LINUX, Ticker.systemTicker(), nanos -> {}));
  }

  @Test
  void theLineIs8N1WithoutXonXoffBeforeItOpens() throws PortException {
    open(SerialLine.DEFAULT.at(19_200));
    order
        .verify(port)
        .setComPortParameters(19_200, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    order.verify(port).setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
    order.verify(port).setComPortTimeouts(anyInt(), eq(200), eq(0));
    order.verify(port).openPort();
    order.verifyNoMoreInteractions();
  }

  @ParameterizedTest(name = "dtr {0}, rts {1}, rts-cts {2}")
  @CsvSource({
    "true, true, false, 0, 0",
    "false, true, false, 1, 0",
    "true, false, false, 0, 1",
    "false, false, true, 1, 0"
  })
  void aModemLineThatIsToStayLowIsLoweredBeforeThePortOpens(
      boolean dtr, boolean rts, boolean rtsCts, int dtrLowered, int rtsLowered)
      throws PortException {
    open(new SerialLine(9600, dtr, rts, rtsCts));
    int handshake = SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED;
    verify(port).setFlowControl(rtsCts ? handshake : SerialPort.FLOW_CONTROL_DISABLED);
    verify(port, times(dtrLowered)).clearDTR();
    verify(port, times(rtsLowered)).clearRTS();
    order.verify(port).openPort();
    order.verifyNoMoreInteractions();
  }

  @Test
  void theLastCommandLeavesTheSystemsBufferBeforeThePortCloses() throws PortException {
    when(port.bytesAwaitingWrite()).thenReturn(9, 4, 0);
    Port threaded = new ThreadedPort("the port", open(SerialLine.DEFAULT), Runnable::run);
    Runnable finished = mock(Runnable.class);
    threaded.write(Content.text("JHOST0"));
    threaded.finish(finished);

    InOrder all = inOrder(port, finished);
    all.verify(port).writeBytes(Content.text("JHOST0").toArray(), 6);
    all.verify(port, times(3)).bytesAwaitingWrite();
    all.verify(port).flushIOBuffers();
    all.verify(port).closePort();
    all.verify(finished).run();
  }

  @Test
  void aPortThatIsAbandonedDiscardsWhatFlowControlHasHeldUp() throws PortException {
    new ThreadedPort("the port", open(SerialLine.DEFAULT), Runnable::run).close();
    order.verify(port).flushIOBuffers();
    order.verify(port).closePort();
    verify(port, never()).bytesAwaitingWrite();
  }

  @Test
  void anUnpluggedAdapterIsAnErrorAndSilenceIsNot() throws Exception {
    SerialDevice device = open(SerialLine.DEFAULT);
    when(port.readBytes(any(), anyInt())).thenReturn(0, -1);
    doReturn(2).when(port).writeBytes(any(), anyInt());
    assertThat(device.read(new byte[9])).isZero();
    assertThatThrownBy(() -> device.read(new byte[9])).hasMessage("the device is gone");
    assertThatThrownBy(() -> device.write(new byte[9])).hasMessage("the device takes no more data");
  }
}
