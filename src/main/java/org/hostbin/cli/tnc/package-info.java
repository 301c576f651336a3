/**
 * The commands that help to set up a TNC: {@code ports}, {@code profiles} and {@code probe}. Start
 * at {@link org.hostbin.cli.tnc.ProbeCommand}, the only one that opens a port.
 */
package org.hostbin.cli.tnc;
