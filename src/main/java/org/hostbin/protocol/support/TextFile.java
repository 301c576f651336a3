package org.hostbin.protocol.support;

import org.hostbin.transfer.OutgoingFile;

/** Marks a file as text, which XMODEM ends with Ctrl-Z and MacTerminal pads with zeros. */
public record TextFile(OutgoingFile file) implements ForwardingOutgoingFile {}
