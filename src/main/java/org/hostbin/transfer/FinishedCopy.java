package org.hostbin.transfer;

import org.hostbin.data.Bytes;

/** A file that the receiver already has, with the name, length and checksum of one on offer. */
public record FinishedCopy(String name, Bytes sha256) {}
