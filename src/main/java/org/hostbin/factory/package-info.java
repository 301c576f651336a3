/**
 * Joins a port, a TNC driver and the station core into the {@link org.hostbin.radio.Tnc} that a
 * program uses. Start with {@link org.hostbin.factory.TncFactory}.
 */
package org.hostbin.factory;
