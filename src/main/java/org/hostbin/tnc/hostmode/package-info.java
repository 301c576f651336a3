/**
 * The driver for TNCs in WA8DED host mode, in which the host sends one request at a time and polls
 * the TNC for whatever it has received. What differs between makes is data, in a {@code
 * TncProfile}. Start with {@code HostModeTnc}, the entry point, then {@code HostModeDriver} and
 * {@code PollCycle}.
 */
package org.hostbin.tnc.hostmode;
