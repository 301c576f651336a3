/**
 * Callsigns, routes and the frames of one connection, as immutable records. Start with {@link
 * org.hostbin.link.Link}, which a program implements to bring an AX.25 stack of its own.
 */
package org.hostbin.link;
