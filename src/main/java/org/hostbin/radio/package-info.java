/** An open TNC, its connections, and the listener that hears of them. */
package org.hostbin.radio;
