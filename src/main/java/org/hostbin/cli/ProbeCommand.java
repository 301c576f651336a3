package org.hostbin.cli;

import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.hostbin.hostmode.Probe;
import org.hostbin.hostmode.TncFacts;
import org.hostbin.hostmode.TncProfile;
import org.hostbin.port.PortException;
import org.hostbin.settings.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code hostbin probe}. */
@Command(name = "probe", description = "Ask a TNC what it is, without changing its settings.")
final class ProbeCommand implements Callable<Integer> {
  private final Main main;

  @Mixin private TncOptions tnc;

  ProbeCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws SettingsException, PortException {
    TncOptions.Choice choice = tnc.resolve(main.config());
    TncProfile profile =
        choice
            .profile()
            .orElseThrow(() -> Failure.usage("with --profile direct there is no TNC to probe."));
    try (Rig<TncFacts> rig = new Rig<>(choice, main.output())) {
      Probe.run(
          rig.openPort(rig.driver),
          profile,
          rig.driver,
          rig.outcome::complete,
          message -> rig.outcome.completeExceptionally(new Failure(Exit.PORT, message)));
      return show(rig.await(), profile);
    }
  }

  private int show(TncFacts facts, TncProfile profile) {
    Output output = main.output();
    boolean atLimit = facts.channels() == profile.maxChannels();
    OptionalInt free = facts.freeBuffers();
    output.result(
        "Firmware:       " + (facts.firmware().isEmpty() ? "not told" : facts.firmware()));
    output.result("Callsign:       " + (facts.callsign().isEmpty() ? "not set" : facts.callsign()));
    output.result("Link channels:  " + facts.channels() + (atLimit ? " or more" : ""));
    output.result("Window:         " + facts.window());
    output.result("Free buffers:   " + (free.isPresent() ? "" + free.getAsInt() : "not told"));
    output.result("Extended poll:  " + (facts.extendedPoll() ? "yes" : "no"));
    JsonLine json =
        JsonLine.result()
            .with("firmware", facts.firmware())
            .with("callsign", facts.callsign())
            .with("channels", facts.channels())
            .with("window", facts.window())
            .with("extended_poll", facts.extendedPoll());
    free.ifPresent(buffers -> json.with("free_buffers", buffers));
    return output.done(json);
  }
}
