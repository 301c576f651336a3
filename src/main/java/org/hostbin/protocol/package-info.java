/**
 * The built-in transfer protocols, one in each of {@code bin}, {@code xmodem} and {@code yapp}, as
 * state machines that own no thread, clock or path. A new protocol implements {@link
 * org.hostbin.transfer.TransferProtocol} and is named in both {@code module-info.java} and {@code
 * META-INF/services/org.hostbin.transfer.TransferProtocol}. Start at {@link
 * org.hostbin.protocol.yapp.YappProtocol}, the smallest example.
 */
package org.hostbin.protocol;
