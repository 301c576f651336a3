import org.jspecify.annotations.NullMarked;

/**
 * Moves files over packet radio. No package is exported: whatever is exported must keep working in
 * every later release, and so far only the command line makes that promise.
 */
@NullMarked
module org.hostbin {
  requires com.fazecast.jSerialComm;
  requires com.google.common;
  requires com.google.gson;
  requires info.picocli;
  requires jdk.charsets;
  requires org.jline.terminal;
  requires org.jspecify;
  requires org.tomlj;
  requires org.tukaani.xz;
}
