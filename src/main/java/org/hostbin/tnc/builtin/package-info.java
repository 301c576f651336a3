/**
 * A TNC in software: the AX.25 link layer behind the WA8DED host-mode commands of TheFirmware 2.7b,
 * the common TNC2 firmware. It runs on a KISS modem or on the simulated channel, each of which is a
 * {@code Radio}. Start with {@code BuiltInTnc}, then {@code CommandInterpreter} for the host side
 * and {@code LinkMultiplexer} for the radio side.
 */
package org.hostbin.tnc.builtin;
