package org.hostbin.files;

import java.io.IOException;
import java.time.Instant;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/**
 * A file that was made from one in a folder, such as a shrunk photo, and goes in its place.
 *
 * @param folder ends with {@code /}
 */
public record FileInFolder(String folder, OutgoingFile file) implements OutgoingFile {
  public static OutgoingFile like(OutgoingFile original, OutgoingFile made) {
    String folder = original.path().substring(0, original.path().lastIndexOf('/') + 1);
    return folder.isEmpty() || made.path().contains("/") ? made : new FileInFolder(folder, made);
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public String path() {
    return folder + file.path();
  }

  @Override
  public Instant modified() {
    return file.modified();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return file.read(position, count);
  }

  @Override
  public void refresh() throws IOException {
    file.refresh();
  }
}
