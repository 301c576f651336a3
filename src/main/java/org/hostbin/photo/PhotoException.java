package org.hostbin.photo;

import java.io.IOException;

/** A picture cannot be shrunk. The message tells the operator why, and does not name the file. */
public final class PhotoException extends IOException {
  private final boolean damaged;

  private PhotoException(String message, boolean damaged) {
    super(message);
    this.damaged = damaged;
  }

  static PhotoException damaged(String fault) {
    return new PhotoException("it is damaged (" + fault + ")", true);
  }

  static PhotoException cutOff() {
    return damaged("the file ends in the middle of the picture");
  }

  /** The file may be sound, but what was asked cannot be done with it. */
  static PhotoException refused(String reason) {
    return new PhotoException(reason, false);
  }

  public boolean isDamaged() {
    return damaged;
  }
}
