package org.hostbin.cli.options;

/**
 * Neither a flag nor the settings file gives something that {@code setup} would ask for. {@link
 * GlobalOptions#advise} adds which file that is.
 */
public final class MissingSetting extends RuntimeException {
  final String key;

  /** {@code key} is also the name of the flag. */
  MissingSetting(String what, String key) {
    super("no " + what + " given.");
    this.key = key;
  }
}
