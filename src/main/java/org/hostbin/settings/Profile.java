package org.hostbin.settings;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.Optional;
import java.util.function.Predicate;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.SerialLine;

/**
 * Everything about one kind of TNC.
 *
 * @param tested what this profile has been run against, or what it was written from
 * @param firmware words in the answer to {@code V} by which a probe knows this kind; may be empty
 * @param kiss present if the device is a KISS modem, and {@code tnc} describes the built-in TNC
 */
public record Profile(
    String name,
    String description,
    String tested,
    String firmware,
    SerialLine serial,
    TncProfile tnc,
    Optional<KissSettings> kiss) {

  /** Whether a TNC that says this about itself is of this kind. */
  boolean matches(TncInfo info) {
    String version = Ascii.toLowerCase(info.firmware());
    // The original firmware answers with a bare digit, which any other text may contain too.
    Predicate<String> found =
        word -> word.length() < 3 ? version.equals(word) : version.contains(word);
    return Splitter.on('|')
            .omitEmptyStrings()
            .splitToStream(Ascii.toLowerCase(firmware))
            .anyMatch(found)
        && info.callsignAsRefusal() == tnc.quirks().contains(TncProfile.Quirk.CALLSIGN_AS_REFUSAL);
  }
}
