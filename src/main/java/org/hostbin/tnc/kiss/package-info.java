/**
 * Runs hostbin's own AX.25 link layer on a KISS modem. KISS reports neither carrier nor the end of
 * a transmission, so much of this package estimates them. Start with {@code KissTnc}, then {@code
 * KissMultiplexer} for the links and {@code KissRadio} for the timing.
 */
package org.hostbin.tnc.kiss;
