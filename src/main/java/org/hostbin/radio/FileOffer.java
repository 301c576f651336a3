package org.hostbin.radio;

/**
 * A file that a peer wants to send. The first answer counts, from whichever thread.
 *
 * <p>Some senders push their data without waiting. Up to 1 MB of it is kept until the answer, even
 * if the link ends. An offer whose sender is waiting lapses shortly before that would give up. Only
 * hostbin implements this interface, and later releases may add to it.
 */
public interface FileOffer {
  /**
   * The name it would be stored under, made safe. A number is added if that name is taken. From
   * another hostbin it may be a path, with {@code /} between its parts.
   */
  String name();

  /** Its size in bytes. */
  long length();

  /** How much of it is here from an earlier attempt. */
  long heldBytes();

  /**
   * Whether this station has asked for the file already: with a download command such as {@code
   * BGET} or {@code //RPRG} that names it, or by accepting it in an attempt that broke off.
   */
  default boolean wasRequested() {
    return false;
  }

  /** Takes it because a person wants it, resuming where the sender can. */
  void accept();

  /** Like {@link #accept}, but stores it as {@code name}, which is made safe first. */
  default void acceptAs(String name) {
    throw new UnsupportedOperationException("this offer was not made by hostbin");
  }

  /** Takes it by a rule. #BIN# forbids resuming then, so only another hostbin is asked to. */
  void acceptAutomatically();

  /** Refuses it. The sender is told {@code reason}, if its protocol has a place for that. */
  void reject(String reason);
}
