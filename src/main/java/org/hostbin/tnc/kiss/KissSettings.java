package org.hostbin.tnc.kiss;

import java.time.Duration;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.Ax25Version;

/**
 * How a KISS modem is used.
 *
 * @param radioPort which of the modem's radios, from 0
 * @param bitrate the speed on the air until it has been measured; empty if it is not known
 * @param entry switches the modem to KISS; may be empty
 * @param exit switches it back; may be empty
 * @param maxBurst the longest that the transmitter is keyed at a stretch
 * @param version the version of AX.25 for stations that have no setting of their own
 * @param escapesC whether each letter C is escaped, as Kenwood's radios need
 */
public record KissSettings(
    int radioPort,
    OptionalInt bitrate,
    Bytes entry,
    Bytes exit,
    Duration maxBurst,
    Ax25Version version,
    boolean escapesC) {}
