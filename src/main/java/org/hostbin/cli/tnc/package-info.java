/**
 * The commands that help to set up a TNC: {@code setup}, {@code ports}, {@code profiles} and {@code
 * probe}. Start at {@link org.hostbin.cli.tnc.SetupCommand}. Only {@code PortProbe} opens a port.
 */
package org.hostbin.cli.tnc;
