package org.hostbin.web;

/** A request that is turned down, with its HTTP status and a sentence for the operator. */
final class WebError extends RuntimeException {
  static final int BAD_REQUEST = 400;
  static final int FORBIDDEN = 403;
  static final int NOT_FOUND = 404;
  static final int CONFLICT = 409;
  static final int LENGTH_REQUIRED = 411;
  static final int TOO_LARGE = 413;
  static final int UNUSABLE = 422;
  static final int FAILED = 500;
  static final int BUSY = 503;
  static final int DISK_FULL = 507;

  final int status;

  WebError(int status, String message) {
    super(message);
    this.status = status;
  }

  WebError(int status, String message, Throwable cause) {
    super(message, cause);
    this.status = status;
  }
}
