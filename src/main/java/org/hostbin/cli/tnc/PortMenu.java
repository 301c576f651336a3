package org.hostbin.cli.tnc;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.cli.output.Output;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.Ports;
import org.hostbin.tnc.port.SerialLine;

/** The ports that {@code setup} offers. None of them is opened for the list. */
record PortMenu(List<Ports.Listed> ports) {
  /** They come first, so that their numbers do not depend on what is plugged in. */
  private static final List<Ports.Listed> USUAL_TCP_PORTS =
      List.of(
          new Ports.Listed("tcp://localhost:8001", "KISS port of Dire Wolf"),
          new Ports.Listed("tcp://localhost:8100", "KISS port of SoundModem"),
          new Ports.Listed(
              "tcp://localhost:8000", "AGWPE port of Dire Wolf, SoundModem or LinBPQ"));

  static PortMenu ofThisComputer(Output output) {
    List<Ports.Listed> ports = new ArrayList<>(USUAL_TCP_PORTS);
    try {
      ports.addAll(Ports.list());
    } catch (PortException failure) {
      output.note("Serial ports cannot be listed: " + failure.getMessage());
    }
    return new PortMenu(List.copyOf(ports));
  }

  void show(Output output) {
    output.note("Where is the TNC or modem?");
    for (int i = 0; i < ports.size(); i++) {
      output.note(
          "%3d  %-22s %s".formatted(i + 1, ports.get(i).device(), ports.get(i).description()));
    }
  }

  /**
   * The port that an answer means: a number from the list, a device, or an address with or without
   * {@code tcp://}.
   *
   * @throws IllegalArgumentException with a message for the operator
   */
  String choose(String answer) {
    if (answer.matches("[-+]?\\d*")) {
      Integer number = Ints.tryParse(answer);
      checkArgument(
          number != null && number >= 1 && number <= ports.size(),
          "Type a number from 1 to %s, a device, or an address such as localhost:8001",
          ports.size());
      return ports.get(Integer.parseInt(answer) - 1).device();
    }
    String port =
        answer.matches("(?i)(?!tcp:)([\\w.-]+|\\[[0-9a-f:.]+]):\\d+") ? "tcp://" + answer : answer;
    PortAddress.parse(port, SerialLine.DEFAULT);
    return port;
  }
}
