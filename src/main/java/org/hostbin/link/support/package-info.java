/**
 * Helps the programs and the core with links, and is not exported. {@link
 * org.hostbin.link.support.Peers} names the other station.
 */
package org.hostbin.link.support;
