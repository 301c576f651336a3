package org.hostbin.files;

import org.hostbin.protocol.support.ForwardingOutgoingFile;
import org.hostbin.transfer.OutgoingFile;

/**
 * A file that was made from one in a folder, such as a shrunk photo, and goes in its place.
 *
 * @param folder ends with {@code /}
 */
public record FileInFolder(String folder, OutgoingFile file) implements ForwardingOutgoingFile {
  public static OutgoingFile like(OutgoingFile original, OutgoingFile made) {
    String folder = original.path().substring(0, original.path().lastIndexOf('/') + 1);
    return folder.isEmpty() || made.path().contains("/") ? made : new FileInFolder(folder, made);
  }

  @Override
  public String path() {
    return folder + file.path();
  }
}
