/**
 * XMODEM with 8-bit sums, CRC and 1K blocks, and its MacTerminal variants (docs/formats/xmodem.md).
 * Start at {@link org.hostbin.protocol.xmodem.XmodemProtocol} for a normal exchange, then read
 * {@code XmodemSender} or {@code XmodemReceiver}.
 */
package org.hostbin.protocol.xmodem;
