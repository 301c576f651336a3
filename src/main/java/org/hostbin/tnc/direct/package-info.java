/**
 * Uses a serial cable or socket as the link itself, with no TNC and no AX.25. Start with {@code
 * DirectDriver}.
 */
package org.hostbin.tnc.direct;
