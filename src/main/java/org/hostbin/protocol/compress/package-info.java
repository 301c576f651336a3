/**
 * Compression for the HB1 extension to #BIN#: a file travels as segments, each stored or packed by
 * Deflate, LZMA or the context model. Start at {@code SegmentHeader} for the format; {@link
 * org.hostbin.protocol.compress.Compressor} writes it and {@link
 * org.hostbin.protocol.compress.Decompressor} reads it.
 */
package org.hostbin.protocol.compress;
