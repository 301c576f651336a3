package org.hostbin.tnc;

import org.hostbin.link.Link;

/** Makes a new link to one particular peer each time it is asked. */
public interface Dialer {
  /** Starts the call; the link's first event is {@code Connected} or {@code Ended}. */
  Link dial();
}
