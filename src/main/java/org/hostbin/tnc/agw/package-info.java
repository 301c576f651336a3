/**
 * Uses the AX.25 link layer of a modem program or node through its AGWPE port. Start with {@code
 * AgwTnc}, then {@code AgwConnection} for a link and {@code OutstandingFrames} for its pacing.
 * {@code AgwFrame} has the wire layout, and {@code AgwProbe} recognises a server.
 */
package org.hostbin.tnc.agw;
