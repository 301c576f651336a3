package org.hostbin.cli.tnc;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import java.util.Optional;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.settings.Config;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.identify.IdentityText;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.SerialLine;

/**
 * Works out the speed and the profile for the port that the operator has chosen in {@code setup}.
 *
 * @param config the earlier settings. Their table {@code [tnc]} applies, as it may keep DTR low
 * @param questions empty if nothing may be asked
 */
record PortSetup(
    GlobalOptions global, Config config, Optional<Questions> questions, Prober prober) {
  private static final String SEARCH = "search";

  /** Looks at the port: at every serial speed if it {@code searches}, or else at the one given. */
  interface Prober {
    PortProbe.Found look(TncOptions.Resolved resolved, boolean searches)
        throws PortException, SettingsException;
  }

  /**
   * What is known before the port is opened.
   *
   * @param profile may be {@link Profiles#AUTO}
   * @param isFlag whether the profile was given as a flag, as opposed to found in the settings
   */
  record Given(String port, Optional<Integer> baud, String profile, boolean isFlag) {}

  /** {@code identity} is present if the port has shown what it is. */
  record Result(PortAddress address, String profile, Optional<Identity> identity) {}

  /**
   * @throws PortException if nothing usable is on the port, with a message for the operator
   */
  Result run(Given given) throws PortException, SettingsException {
    TncOptions.Resolved resolved = resolve(given, given.baud());
    boolean hasTnc = !resolved.isDirect() && !resolved.isTelnet();
    boolean canSearch = hasTnc && !resolved.choice().namesKiss();
    Optional<Integer> baud = given.baud();
    if (baud.isEmpty() && resolved.address() instanceof PortAddress.Serial serial) {
      boolean isKnown =
          config.port().equals(Optional.of(given.port())) && config.baud().isPresent();
      baud = askSpeed(canSearch && !isKnown ? SEARCH : "" + serial.line().baud(), canSearch);
      if (canSearch && baud.isEmpty() && isKissBeforeSearch(given, resolved.choice())) {
        Optional<Integer> speed = askSpeed("" + serial.line().baud(), false);
        return run(new Given(given.port(), speed, Profiles.KISS, false));
      }
      resolved = resolve(given, baud);
    }
    if (!hasTnc) {
      return new Result(resolved.address(), given.profile(), Optional.empty());
    }
    return decide(look(resolved, canSearch && baud.isEmpty()), resolved.choice(), given);
  }

  /**
   * Bytes at a wrong speed can take a TNC out of KISS mode, so a search needs the operator's word.
   */
  private boolean isKissBeforeSearch(Given given, ProfileChoice choice) {
    if (!choice.isAutomatic() && (given.isFlag() || questions.isEmpty())) {
      return false;
    }
    return questions
        .orElseThrow(
            () ->
                CommandFailure.usage(
                    "no serial speed given, and a search for it could take a TNC out of KISS mode."
                        + " Add --baud, or run 'hostbin setup' without --yes."))
        .confirm("Is it a KISS modem, or a TNC in KISS mode?");
  }

  private TncOptions.Resolved resolve(Given given, Optional<Integer> baud)
      throws SettingsException {
    return TncOptions.of(given.port(), given.profile(), baud)
        .resolve(config, global.console().folders());
  }

  /** Empty if the speed is to be searched, or nothing may be asked. */
  private Optional<Integer> askSpeed(String preset, boolean canSearch) {
    if (canSearch && questions.isPresent()) {
      global
          .output()
          .note(
              "A search for the serial speed takes up to two minutes, and cannot find a KISS modem's.");
    }
    return questions.flatMap(
        operator ->
            operator.ask(
                "Serial speed in baud",
                preset,
                answer ->
                    canSearch && answer.matches("(?i)" + SEARCH)
                        ? Optional.<Integer>empty()
                        : Optional.of(parseSpeed(answer))));
  }

  private static int parseSpeed(String answer) {
    int baud = Optional.ofNullable(Ints.tryParse(answer)).orElse(0);
    checkArgument(
        baud >= SerialLine.MIN_BAUD && baud <= SerialLine.MAX_BAUD,
        "'%s' is not a serial speed such as 9600",
        answer);
    return baud;
  }

  private PortProbe.Found look(TncOptions.Resolved resolved, boolean searches)
      throws SettingsException {
    try {
      return prober.look(resolved, searches);
    } catch (PortException unopened) {
      Identity failed = new Identity.Failed(String.valueOf(unopened.getMessage()), true);
      return new PortProbe.Found(failed, resolved.address(), false);
    }
  }

  private Result decide(PortProbe.Found found, ProfileChoice choice, Given given)
      throws PortException, SettingsException {
    Optional<String> fitting = ProfileChoice.fitting(found.identity());
    if (fitting.isEmpty()) {
      return withoutAnswer(found, choice, given);
    }
    boolean isContradicted = choice.isContradictedBy(found.identity());
    if (isContradicted && given.isFlag()) {
      throw new PortException(found.wrongProfile(choice, fitting.get()));
    }
    String profile = given.profile();
    if (!given.isFlag() && (choice.isAutomatic() || isContradicted)) {
      // A named profile would count as the operator's choice, and its parameters would stay set.
      profile = found.identity() instanceof Identity.HostMode ? Profiles.AUTO : fitting.get();
    } else if (!given.isFlag()
        && found.identity() instanceof Identity.HostMode
        && !choice.profile().name().equals(fitting.get())) {
      global
          .output()
          .warn(
              "Keeping the earlier profile %s. With --profile auto, hostbin would use %s."
                  .formatted(profile, fitting.get()));
    }
    return new Result(found.address(), profile, Optional.of(found.identity()));
  }

  /** The port has not shown what it is, so the operator's word counts. */
  private Result withoutAnswer(PortProbe.Found found, ProfileChoice choice, Given given)
      throws PortException, SettingsException {
    Identity identity = found.identity();
    boolean mayAwaitLogin = choice.mayAwaitLogin(identity, found.address());
    // The TNC of the earlier settings may only be off, so it takes the operator to overrule them.
    boolean isEarlierTnc =
        config.profile().isPresent() && config.port().equals(Optional.of(given.port()));
    boolean mayBeKiss =
        questions.isPresent()
            ? choice.isAutomatic() || !given.isFlag()
            : choice.isAutomatic() && !isEarlierTnc;
    if (choice.acceptsAsKiss(identity)) {
      return new Result(found.address(), given.profile(), Optional.empty());
    } else if ((!choice.isAutomatic() && given.isFlag() && questions.isEmpty())
        || (mayAwaitLogin && choice.profile().agw().isPresent())) {
      // A script may set a station up before its modem is running, and the check sends no login.
      global.output().warn("The port could not be checked: " + found.whyNoProfile(choice));
      return new Result(found.address(), given.profile(), Optional.empty());
    } else if (mayBeKiss
        && !mayAwaitLogin
        && identity instanceof Identity.Silent
        && isKiss(found)) {
      return new Result(found.address(), Profiles.KISS, Optional.empty());
    }
    throw new PortException(found.whyNoProfile(choice));
  }

  private boolean isKiss(PortProbe.Found found) {
    boolean isTcp = found.address() instanceof PortAddress.Tcp;
    if (found.isSearched()) {
      // The operator has said before the search that it is not.
      return false;
    } else if (questions.isPresent()) {
      global
          .output()
          .note("Nothing answers. The TNC may be off, or be a KISS modem, which never answers.");
      return questions.get().confirm("Is it a KISS modem?");
    } else if (isTcp) {
      global.output().warn("Found " + IdentityText.what(found.identity()) + "; taking it for one.");
    }
    return isTcp;
  }
}
