/**
 * Finds out what is on a port, without making it transmit. Start with {@link
 * org.hostbin.tnc.identify.Identification}.
 */
package org.hostbin.tnc.identify;
