package org.hostbin.tnc.hostmode;

import org.hostbin.link.Callsign;

/**
 * How a TNC is to be used.
 *
 * @param answersCalls whether to allow incoming calls again if the TNC is set to refuse them all
 *     ({@code Y 0})
 * @param saved the parameters to put back when leaving
 */
public record TncSettings(
    TncProfile profile, Callsign mycall, boolean answersCalls, SavedParameters saved) {
  /** Whatever is set stays set. */
  public TncSettings(TncProfile profile, Callsign mycall, boolean answersCalls) {
    this(profile, mycall, answersCalls, SavedParameters.none());
  }
}
