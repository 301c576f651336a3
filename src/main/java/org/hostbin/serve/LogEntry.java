package org.hostbin.serve;

import org.hostbin.transfer.TransferResult;

/** One line of the log of an unattended station. Names and text from a peer are untrusted. */
public sealed interface LogEntry {
  /** The TNC is attached and answers to {@code mycall}. */
  record Ready(String mycall) implements LogEntry {}

  /** A link is up. */
  record Connected(String peer, boolean weCalled) implements LogEntry {}

  /** A link, or a call, has ended. */
  record Disconnected(String peer, String reason) implements LogEntry {}

  /** A line from the peer, which may be a command. */
  record Line(String peer, String text, boolean isCommand) implements LogEntry {}

  /** One attempt at one file has ended. */
  record File(String peer, boolean sent, TransferResult result, long airBytes)
      implements LogEntry {}

  /** Something the operator should know. */
  record Notice(String message) implements LogEntry {}
}
