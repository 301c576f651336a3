package org.hostbin.cli.output;

/** The exit statuses. Scripts depend on the numbers. */
public enum ExitStatus {
  DONE(0),
  /** A transfer failed or was refused, or a file is damaged. */
  FAILED(1),
  /** Wrong usage or settings. */
  USAGE(2),
  /** Trouble with the port or the TNC. */
  PORT(3);

  public final int status;

  ExitStatus(int status) {
    this.status = status;
  }
}
