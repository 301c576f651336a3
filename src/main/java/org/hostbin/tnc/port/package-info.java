/**
 * Byte streams to a TNC or modem: serial ports, TCP connections and in-memory pairs. Start with
 * {@code Port}, the interface, and {@code Ports}, which opens the real ones.
 */
package org.hostbin.tnc.port;
