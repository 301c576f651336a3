package org.hostbin.cli;

/** The exit statuses. Scripts depend on the numbers. */
enum Exit {
  DONE(0),
  /** A transfer failed or was refused, or a file is damaged. */
  FAILED(1),
  /** Wrong usage or settings. */
  USAGE(2),
  /** Trouble with the port or the TNC. */
  PORT(3);

  final int status;

  Exit(int status) {
    this.status = status;
  }
}
