/**
 * AX.25 2.0 frames and connected mode, with no I/O of its own. Start with {@code DataLink}, the
 * state machine of one connection; {@code Frame} is the wire format.
 */
package org.hostbin.tnc.ax25;
