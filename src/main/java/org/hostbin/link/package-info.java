/** Callsigns, routes and the frames of one connection. The records are immutable. */
package org.hostbin.link;
