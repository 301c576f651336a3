package org.hostbin.container;

/** A container is damaged, or files do not fit into one. The message names the fault. */
public final class ContainerException extends Exception {
  public ContainerException(String message) {
    super(message);
  }
}
