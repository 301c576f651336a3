/**
 * The #BIN# protocol (docs/formats/bin.md), and the HB1 extension that two hostbin stations add to
 * it (docs/formats/extension.md). Start at {@link org.hostbin.protocol.bin.BinProtocol} for a
 * normal exchange, then read {@code BinSender} or {@code BinReceiver}.
 */
package org.hostbin.protocol.bin;
