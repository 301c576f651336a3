/**
 * The one core behind the API: it decides what each link is doing, queues the transfers, calls
 * again after a break and reopens a lost TNC. Start with the table of states in {@link
 * org.hostbin.station.LinkSession}. No program imports this package.
 */
package org.hostbin.station;
