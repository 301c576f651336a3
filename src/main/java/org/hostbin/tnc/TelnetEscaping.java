package org.hostbin.tnc;

/** A link that may run over telnet, whose escaping some logins switch off. */
public interface TelnetEscaping {
  /** From now on the byte FF passes as it is, in both directions. */
  void stopEscaping();
}
