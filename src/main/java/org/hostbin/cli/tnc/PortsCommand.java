package org.hostbin.cli.tnc;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.Ports;
import picocli.CommandLine.Command;

/** {@code hostbin ports}: lists this computer's serial ports. */
@Command(name = "ports", description = "List this computer's serial ports, without opening any.")
public final class PortsCommand implements Callable<Integer> {
  private final GlobalOptions global;

  public PortsCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws PortException {
    Output output = global.output();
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
