/**
 * The web page of {@code serve}. {@link org.hostbin.web.WebServer} listens, {@code RequestGuard}
 * turns strangers away, and {@code Routes} lists what can be asked. The page itself is in this
 * package's resources.
 */
package org.hostbin.web;
