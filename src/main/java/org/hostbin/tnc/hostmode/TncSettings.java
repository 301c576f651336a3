package org.hostbin.tnc.hostmode;

import org.hostbin.link.Callsign;

/**
 * How a TNC is to be used.
 *
 * @param answersCalls whether to allow incoming calls again if the TNC is set to refuse them all
 *     ({@code Y 0})
 */
public record TncSettings(TncProfile profile, Callsign mycall, boolean answersCalls) {}
