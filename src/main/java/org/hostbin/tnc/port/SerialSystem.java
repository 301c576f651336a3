package org.hostbin.tnc.port;

import java.util.Set;

/** What differs between operating systems when jSerialComm opens, lists and closes a port. */
enum SerialSystem {
  /** Also stands for the other kinds of Unix. */
  LINUX,
  MACOS,
  WINDOWS;

  /** Why a port did not open. */
  enum Refusal {
    MISSING,
    IN_USE,
    FORBIDDEN,
    /** A Bluetooth port whose device is off or out of range. */
    UNREACHABLE,
    OTHER
  }

  static final SerialSystem CURRENT = named(System.getProperty("os.name", ""));

  static SerialSystem named(String osName) {
    if (osName.startsWith("Windows")) {
      return WINDOWS;
    }
    return osName.startsWith("Mac") ? MACOS : LINUX;
  }

  /** {@code error} is a Win32 code on Windows, and errno elsewhere. */
  Refusal refusal(int error) {
    if (this == WINDOWS) {
      return switch (error) {
        // No such file, path or device, or the device is not connected.
        case 2, 3, 433, 1167 -> Refusal.MISSING;
        // A port that is open elsewhere gives "access denied".
        case 5, 32 -> Refusal.IN_USE;
        // A timeout, and "element not found".
        case 121, 1168 -> Refusal.UNREACHABLE;
        default -> Refusal.OTHER;
      };
    }
    int wouldBlock = this == MACOS ? 35 : 11;
    return switch (error) {
      // ENOENT, ENXIO and ENODEV.
      case 2, 6, 19 -> Refusal.MISSING;
      // EPERM and EACCES.
      case 1, 13 -> Refusal.FORBIDDEN;
      // EBUSY.
      case 16 -> Refusal.IN_USE;
      default -> error == wouldBlock ? Refusal.IN_USE : Refusal.OTHER;
    };
  }

  /**
   * Whether a port belongs in a list for the operator. macOS has each port twice, and the twin
   * under {@code tty.} is meant for answering a telephone modem.
   */
  boolean isListed(String device, Set<String> all) {
    return this != MACOS
        || !device.startsWith("/dev/tty.")
        || !all.contains(device.replace("/dev/tty.", "/dev/cu."));
  }
}
