package org.hostbin.cli.tnc;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.link.Callsign;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.agw.AgwProbe;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.identify.IdentityText;
import org.hostbin.tnc.kiss.KissTnc;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hostbin probe}: says what is on a port, and suggests a profile. */
@Command(
    name = "probe",
    description = "Find out what is on a port and suggest a profile, without transmitting.")
public final class ProbeCommand implements Callable<Integer> {
  /** Long enough to hear a frame or two on a channel that is in use. */
  private static final Duration LISTENING = Duration.ofSeconds(5);

  private final GlobalOptions global;
  private final JsonLine json = JsonLine.result();

  @Mixin private TncOptions tnc;

  @Option(
      names = "--search",
      description = "Try the serial speeds from 115200 down to 1200 baud, each for up to 14 s.")
  private boolean search;

  public ProbeCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException, PortException {
    TncOptions.Resolved resolved = tnc.resolve(global.config(), global.console().folders());
    if (resolved.isTelnet()) {
      resolved.requireTnc("probe");
    } else if (resolved.isDirect()) {
      throw CommandFailure.usage("with --profile direct there is no TNC to probe.");
    }
    ProfileChoice choice = resolved.choice();
    PortProbe probe = new PortProbe(resolved, global.output());
    if (!search) {
      return show(probe.identify(LISTENING), choice);
    } else if (choice.namesKiss()) {
      throw CommandFailure.usage("a KISS modem answers nothing, so its speed cannot be searched.");
    } else if (resolved.address() instanceof PortAddress.Serial serial) {
      return show(probe.search(serial), choice);
    }
    throw CommandFailure.usage(
        "--search needs a serial port; " + resolved.address() + " has no speed.");
  }

  private int show(PortProbe.Found found, ProfileChoice choice) throws SettingsException {
    Identity identity = found.identity();
    if (identity instanceof Identity.Failed) {
      throw new CommandFailure(ExitStatus.PORT, found.whyNoProfile(choice));
    }
    json.with("kind", kindOf(identity));
    if (found.address() instanceof PortAddress.Serial serial && !found.isSearched()) {
      json.with("baud", serial.line().baud());
    }
    Optional<String> fitting = ProfileChoice.fitting(identity);
    if (fitting.isEmpty() && !choice.acceptsAsKiss(identity)) {
      return global.output().end(ExitStatus.PORT, found.whyNoProfile(choice), json);
    }
    row("Port", found.address().toString());
    row(
        "Found",
        identity instanceof Identity.HostMode ? "a host-mode TNC" : IdentityText.what(identity));
    String suggestion = fitting.orElse(Profiles.KISS);
    if (identity instanceof Identity.HostMode hostMode) {
      showTnc(hostMode.info(), choice.profile().tnc());
    } else if (identity instanceof Identity.Agwpe agwpe) {
      agwpe.server().ifPresent(this::showServer);
    } else {
      // Makes of KISS modem cannot be told apart, so the operator's own choice stands.
      suggestion = choice.profile().name().equals("kenwood") ? "kenwood" : Profiles.KISS;
      showModem(identity, (choice.namesKiss() ? choice : choice.on(Profiles.KISS)).profile().tnc());
    }
    row("Suggested", "--profile " + suggestion);
    json.with("profile", suggestion);
    return choice.isContradictedBy(identity)
        ? global.output().end(ExitStatus.PORT, found.wrongProfile(choice, suggestion), json)
        : global.output().done(json);
  }

  private static String kindOf(Identity identity) {
    if (identity instanceof Identity.HostMode) {
      return "host_mode";
    } else if (identity instanceof Identity.Agwpe) {
      return "agwpe";
    } else if (identity instanceof Identity.Kiss) {
      return "kiss";
    }
    return identity instanceof Identity.Silent ? "silent" : "unknown";
  }

  private void showTnc(TncInfo info, TncProfile profile) {
    OptionalInt free = info.freeBuffers();
    row("Firmware", info.firmware().isEmpty() ? "not told" : info.firmware());
    row("Callsign", info.callsign().isEmpty() ? "not set" : info.callsign());
    row(
        "Link channels",
        info.channels() + (info.channels() == profile.maxChannels() ? " or more" : ""));
    row("Window", "" + info.window());
    row("Free buffers", free.isPresent() ? "" + free.getAsInt() : "not told");
    row("Extended poll", info.extendedPoll() ? "yes" : "no");
    describe(info);
  }

  private void showServer(AgwProbe.Server server) {
    row("Version", server.version());
    server.radioPorts().forEach(description -> row("Radio", description));
    json.with("version", server.version()).withTexts("radio_ports", server.radioPorts());
  }

  /** For scripts, the fields of a TNC describe the link layer that hostbin runs for the modem. */
  private void showModem(Identity identity, TncProfile linkLayer) {
    Identity.Kiss modem =
        identity instanceof Identity.Kiss kiss ? kiss : new Identity.Kiss(0, List.of());
    List<String> stations = Lists.transform(modem.stations(), Callsign::toString);
    row(
        "Frames heard",
        modem.frames() == 0 ? "none" : modem.frames() + ", from " + String.join(", ", stations));
    json.with("frames", modem.frames()).withTexts("heard", stations);
    describe(KissTnc.describe(linkLayer, ""));
  }

  private void describe(TncInfo info) {
    json.with("firmware", info.firmware())
        .with("callsign", info.callsign())
        .with("channels", info.channels())
        .with("window", info.window())
        .with("extended_poll", info.extendedPoll());
    info.freeBuffers().ifPresent(buffers -> json.with("free_buffers", buffers));
  }

  private void row(String label, String value) {
    global.output().result("%-14s %s".formatted(label + ":", value));
  }
}
