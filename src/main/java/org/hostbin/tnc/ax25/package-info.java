/**
 * AX.25 frames, and connected mode in versions 2.0 and 2.2, with no I/O of its own. Start with
 * {@code DataLink}, the state machine of one connection; {@code Frame} is the wire format.
 */
package org.hostbin.tnc.ax25;
