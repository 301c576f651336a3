package org.hostbin.files;

import java.nio.file.Path;
import java.time.Instant;
import org.hostbin.link.Route;

/**
 * A file in the outbox, as it was when the outbox was listed.
 *
 * @param pathOnAir inside the folder of its station, with {@code /} between the parts
 * @param identity the file system's key, if it has one; it tells this file from another that is
 *     moved into its place
 */
public record OutboxFile(
    Route route, Path path, String pathOnAir, long bytes, Instant modified, String identity) {
  public FileOnDisk toSend() {
    return new FileOnDisk(path, pathOnAir, bytes, modified);
  }
}
