package org.hostbin.cli.tnc;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.settings.Profile;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import picocli.CommandLine.Command;

/** {@code hostbin profiles}: lists the bundled TNC profiles and how each was tested. */
@Command(name = "profiles", description = "List the TNC profiles that come with hostbin.")
public final class ProfilesCommand implements Callable<Integer> {
  private final GlobalOptions global;
  private final List<JsonLine> listed = new ArrayList<>();

  public ProfilesCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    for (String name : Profiles.BUNDLED) {
      Profile profile = Profiles.load(name);
      list(name, profile.description(), profile.tested());
    }
    list(
        Profiles.AUTO,
        "The default: whichever of the above fits what answers on the port",
        "run against TFKISS, Dire Wolf 1.6 and LinBPQ");
    list(
        Profiles.DIRECT,
        "No TNC: the port itself is the link",
        "run against bget, bput and LinPac's helpers");
    list(
        Profiles.TELNET,
        "No TNC: the port is the telnet port of a BBS",
        "run against F6FBB, LinBPQ and OpenBCM");
    return global.output().done(JsonLine.result().with("profiles", listed));
  }

  private void list(String name, String description, String tested) {
    global.output().result("%-12s %s".formatted(name, description));
    global.output().result("%-12s (%s)".formatted("", tested));
    listed.add(
        new JsonLine().with("name", name).with("description", description).with("tested", tested));
  }
}
