/**
 * Everything that yields links: the station sees any TNC only as a {@link
 * org.hostbin.tnc.TncDriver}, which is the place to start reading. A new kind of TNC implements
 * {@code TncDriver}. A new make of host-mode TNC needs no code, only a profile in {@code
 * tnc-profiles/}.
 */
package org.hostbin.tnc;
