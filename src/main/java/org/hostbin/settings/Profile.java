package org.hostbin.settings;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.agw.AgwSettings;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.SerialLine;

/**
 * The description of one kind of TNC: its serial line, host-mode dialect and set-up commands.
 *
 * @param tested what this profile has been run against, or what it was written from
 * @param firmware words, separated by {@code |}, by which {@code probe} recognises this kind in the
 *     answer to the version command {@code V}; may be empty
 * @param bitrate the speed on the air, if it is set
 * @param kiss present if the device is a KISS modem, and {@code tnc} holds the parameters of its
 *     link layer
 * @param agw present if the port is that of an AGWPE server
 */
public record Profile(
    String name,
    String description,
    String tested,
    String firmware,
    SerialLine serial,
    TncProfile tnc,
    OptionalInt bitrate,
    Optional<KissSettings> kiss,
    Optional<AgwSettings> agw) {

  /** Whether a probed TNC is of this kind. */
  boolean matches(TncInfo info) {
    String version = Ascii.toLowerCase(info.firmware());
    // WA8DED's own firmware answers with a bare digit, so short words must match exactly.
    Predicate<String> found =
        word -> word.length() < 3 ? version.equals(word) : version.contains(word);
    return Splitter.on('|')
            .omitEmptyStrings()
            .splitToStream(Ascii.toLowerCase(firmware))
            .anyMatch(found)
        && info.callsignAsRefusal() == tnc.quirks().contains(TncProfile.Quirk.CALLSIGN_AS_REFUSAL);
  }
}
