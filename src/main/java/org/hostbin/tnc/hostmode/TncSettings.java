package org.hostbin.tnc.hostmode;

import org.hostbin.link.Callsign;

/**
 * How a TNC is to be used.
 *
 * @param answersCalls whether a TNC that is set to turn all callers away should admit them
 */
public record TncSettings(TncProfile profile, Callsign mycall, boolean answersCalls) {}
