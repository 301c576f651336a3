package org.hostbin.hostmode;

import org.hostbin.bytes.Bytes;

/**
 * A frame the TNC heard or sent, from channel 0. Both parts come from the air and are untrusted.
 *
 * @param header such as {@code fm N0CALL-1 to CQ ctl UI^ pid F0}
 * @param payload empty if the frame had none
 */
public record MonitorFrame(String header, Bytes payload) {}
