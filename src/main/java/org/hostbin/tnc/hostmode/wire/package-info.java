/**
 * Encodes and decodes the requests and replies of WA8DED host mode and SCS's CRC host mode, for
 * both the driver and the built-in TNC. Start with {@code Request} and {@code Reply}.
 */
package org.hostbin.tnc.hostmode.wire;
