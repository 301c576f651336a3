package org.hostbin.transfer;

import org.hostbin.data.Bytes;

/**
 * A file that the receiver already has, with the name, length and checksum of one on offer.
 *
 * @param name what it is stored under, which may have a number added
 * @param sha256 of all of it
 */
public record FinishedCopy(String name, Bytes sha256) {}
