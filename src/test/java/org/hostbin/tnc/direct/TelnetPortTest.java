package org.hostbin.tnc.direct;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TelnetPortTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private final MemoryPort socket = new MemoryPort("socket", clock);
  private final TelnetPort telnet = new TelnetPort(socket);
  private final StringBuilder read = collect(telnet);
  private final StringBuilder written = collect(socket.farEnd());

  private static StringBuilder collect(Port port) {
    StringBuilder text = new StringBuilder();
    port.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            text.append(bytes.latin1());
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
    return text;
  }

  @ParameterizedTest(name = "in pieces of {0}")
  @ValueSource(ints = {1, 2, 3, 100})
  void commandsAreTakenOutAndDoubledBytesHalved(int piece) {
    Bytes.ofHex("ff fb 01 41 ff ff ff fa 18 ff ff 01 ff f0 0d 0a ff f1 ff fd ff 42")
        .split(piece)
        .forEach(socket.farEnd()::write);
    clock.advance(Duration.ZERO);
    assertThat(Bytes.ofLatin1(read.toString())).isEqualTo(Bytes.ofHex("41 ff 0d 0a 42"));
    assertThat(written).isEmpty();
  }

  @Test
  void ffIsDoubledUntilTheLoginHasMadeThePortTransparent() {
    telnet.write(Bytes.of(0xff, 13));
    telnet.stopEscaping();
    telnet.write(Bytes.of(0xff));
    clock.advance(Duration.ZERO);
    assertThat(Bytes.ofLatin1(written.toString())).isEqualTo(Bytes.ofHex("ff ff 0d ff"));
  }
}
