package org.hostbin.tnc.port;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/** Says why a serial port did not open, and what to do about it. */
final class SerialErrors {
  private SerialErrors() {}

  static PortException missing(String device) {
    return new PortException(
        "there is no serial port " + device + ". Is it plugged in? 'hostbin ports' lists them.");
  }

  /** For a symbolic link whose device cannot be found, as a software modem leaves it behind. */
  static PortException deadLink(String device) {
    return new PortException(
        device + " is a link to a port that is not there. Is the modem's program running?");
  }

  static PortException inUse(String device) {
    return new PortException(device + " is in use. Close the program that has it open.");
  }

  static PortException heldBy(String device, String process) {
    return new PortException(
        ("%s is in use by %s. Close that program, or if it never reads or writes there,"
                + " add --set shared-port=true.")
            .formatted(device, process));
  }

  /** A pty belongs to the user whose program made it, and no group gives access to it. */
  static PortException anotherUsersPty(String device) {
    String owner = owner(device).map(name -> "the user " + name).orElse("another user");
    return new PortException(
        "no permission to open %s, which belongs to %s. Run hostbin as that user, or use the modem's TCP port."
            .formatted(device, owner));
  }

  private static Optional<String> owner(String file) {
    try {
      return Optional.of(Files.getOwner(Path.of(file), LinkOption.NOFOLLOW_LINKS).getName());
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  /** {@code path} is the device without links, and {@code error} the system's code. */
  static PortException notOpened(
      PortAddress.Serial address, String path, int error, SerialSystem system) {
    String device = address.device();
    return switch (system.refusal(error)) {
      case MISSING -> missing(device);
      case IN_USE -> inUse(device);
      case FORBIDDEN -> forbidden(device, path, system);
      case UNREACHABLE ->
          new PortException(
              device + " does not answer. If it is Bluetooth, is the device on and in range?");
      case OTHER ->
          new PortException(
              "cannot open %s (system error %d). Check that it is a serial port and has that speed."
                  .formatted(address, error));
    };
  }

  private static PortException forbidden(String device, String path, SerialSystem system) {
    if (path.matches("/dev/(pts/|ttys)\\d+")
        && !owner(path).equals(Optional.of(System.getProperty("user.name", "")))) {
      return anotherUsersPty(device);
    }
    return new PortException(
        "no permission to open "
            + device
            + (system == SerialSystem.MACOS
                ? ". Check its owner, and Privacy & Security in the system's settings."
                : ". Join the group that owns it (often dialout) and log in again."));
  }

  static PortException nativeCodeFailed(LinkageError failure) {
    return new PortException(
        "the serial port library could not load its native code. Start Java with"
            + " -DjSerialComm.library.path=FOLDER, naming a folder that allows programs to run.",
        failure);
  }
}
