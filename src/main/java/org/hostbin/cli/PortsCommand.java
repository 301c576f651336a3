package org.hostbin.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.Ports;
import picocli.CommandLine.Command;

/** {@code hostbin ports}. */
@Command(name = "ports", description = "List this computer's serial ports, without opening any.")
final class PortsCommand implements Callable<Integer> {
  private final Main main;

  PortsCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws PortException {
    Output output = main.output();
    List<JsonLine> found = new ArrayList<>();
    for (Ports.Listed port : Ports.list()) {
      output.result("%-16s %s".formatted(port.device(), port.description()));
      found.add(
          new JsonLine().with("device", port.device()).with("description", port.description()));
    }
    if (found.isEmpty()) {
      output.result("No serial ports found. A pty or tcp://HOST:PORT works without being listed.");
    }
    return output.done(JsonLine.result().with("ports", found));
  }
}
