package org.hostbin.tnc.kiss;

import org.hostbin.data.Bytes;

/**
 * How a KISS modem is used.
 *
 * @param radioPort which of the modem's radios, from 0
 * @param bitrate the speed on the air, until it has been measured
 * @param entry switches the modem to KISS; may be empty
 * @param exit switches it back; may be empty
 */
public record KissSettings(int radioPort, int bitrate, Bytes entry, Bytes exit) {}
