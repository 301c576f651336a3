package org.hostbin.cli.tnc;

import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.options.TncThreads;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.settings.Profile;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.Probe;
import org.hostbin.tnc.kiss.KissTnc;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hostbin probe}: asks a TNC for its firmware and limits, and suggests a profile. */
@Command(
    name = "probe",
    description = "Ask a TNC what it is and suggest a profile, without transmitting.")
public final class ProbeCommand implements Callable<Integer> {
  /**
   * The serial speeds that {@code --search} tries, slowest first. A TNC in terminal mode transmits
   * a line when it reads a CR. Bytes sent too fast for it can be misread as a CR; bytes sent too
   * slowly cannot.
   */
  static final List<Integer> SPEEDS =
      List.of(1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200);

  private final GlobalOptions global;

  @Mixin private TncOptions tnc;

  @Option(
      names = "--search",
      description = "Try the serial speeds from 1200 to 115200 baud, each for about 12 s.")
  private boolean search;

  public ProbeCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException, PortException {
    TncOptions.Resolved resolved = tnc.resolve(global.config(), global.console().folders());
    if (resolved.isTelnet()) {
      resolved.requireTnc("probe");
    }
    Profile profile =
        resolved
            .profile()
            .orElseThrow(
                () -> CommandFailure.usage("with --profile direct there is no TNC to probe."));
    if (search && profile.kiss().isPresent()) {
      throw CommandFailure.usage("a KISS modem answers nothing, so its speed cannot be searched.");
    } else if (search) {
      return search(resolved, profile);
    }
    return show(probe(resolved, profile), profile, resolved.address());
  }

  private int search(TncOptions.Resolved resolved, Profile profile)
      throws PortException, SettingsException {
    if (!(resolved.address() instanceof PortAddress.Serial serial)) {
      throw CommandFailure.usage(
          "--search needs a serial port; " + resolved.address() + " has no speed.");
    }
    for (int baud : SPEEDS) {
      PortAddress address = new PortAddress.Serial(serial.device(), serial.line().at(baud));
      global.output().warn("Trying " + address + ".");
      try {
        return show(probe(resolved.withAddress(address), profile), profile, address);
      } catch (CommandFailure unanswered) {
        if (unanswered.exit != ExitStatus.PORT) {
          throw unanswered;
        }
      }
    }
    throw new CommandFailure(
        ExitStatus.PORT,
        "no TNC answered on %s at any speed. Check its power and cable. A KISS modem never answers: use --profile kiss."
            .formatted(serial.device()));
  }

  private TncInfo probe(TncOptions.Resolved resolved, Profile profile) throws PortException {
    try (TncThreads<TncInfo> threads = new TncThreads<>(resolved, global.output())) {
      Port port = threads.portFactory.openPort(threads.driver);
      if (profile.kiss().isPresent()) {
        port.close();
        return KissTnc.describe(profile.tnc(), "");
      }
      Probe.run(
          port,
          profile.tnc(),
          threads.driver,
          threads.outcome::complete,
          message ->
              threads.outcome.completeExceptionally(new CommandFailure(ExitStatus.PORT, message)));
      return threads.await();
    }
  }

  /** Nothing can be learnt from a KISS modem, so the operator's own choice stands. */
  private static String kissProfile(Profile profile) {
    return profile.name().equals("kenwood") ? profile.name() : "kiss";
  }

  private int show(TncInfo info, Profile profile, PortAddress address) throws SettingsException {
    Output output = global.output();
    boolean atLimit = info.channels() == profile.tnc().maxChannels();
    OptionalInt free = info.freeBuffers();
    String suggestion = profile.kiss().isPresent() ? kissProfile(profile) : Profiles.suggest(info);
    output.result("Port:          " + address);
    if (profile.kiss().isPresent()) {
      output.result("The port opens. A KISS modem cannot be asked anything; in front of it runs:");
    }
    output.result("Firmware:      " + (info.firmware().isEmpty() ? "not told" : info.firmware()));
    output.result("Callsign:      " + (info.callsign().isEmpty() ? "not set" : info.callsign()));
    output.result("Link channels: " + info.channels() + (atLimit ? " or more" : ""));
    output.result("Window:        " + info.window());
    output.result("Free buffers:  " + (free.isPresent() ? "" + free.getAsInt() : "not told"));
    output.result("Extended poll: " + (info.extendedPoll() ? "yes" : "no"));
    output.result("Suggested:     --profile " + suggestion);
    JsonLine json =
        JsonLine.result()
            .with("firmware", info.firmware())
            .with("callsign", info.callsign())
            .with("channels", info.channels())
            .with("window", info.window())
            .with("extended_poll", info.extendedPoll())
            .with("profile", suggestion);
    free.ifPresent(buffers -> json.with("free_buffers", buffers));
    if (address instanceof PortAddress.Serial serial) {
      json.with("baud", serial.line().baud());
    }
    return output.done(json);
  }
}
