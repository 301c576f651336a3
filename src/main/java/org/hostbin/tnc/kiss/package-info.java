/**
 * Runs the built-in TNC on a KISS modem, so that the host-mode driver can use the pair like any
 * other TNC. KISS reports neither carrier nor the end of a transmission, so much of this package
 * estimates them. Start with {@code KissTnc}, then {@code KissRadio}.
 */
package org.hostbin.tnc.kiss;
