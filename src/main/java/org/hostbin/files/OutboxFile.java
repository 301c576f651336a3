package org.hostbin.files;

import java.nio.file.Path;
import java.time.Instant;
import org.hostbin.link.Route;

/**
 * A file in the outbox, as it was when it was looked at.
 *
 * @param identity tells it from another that is moved into its place, where the system can
 */
public record OutboxFile(Route route, Path path, long bytes, Instant modified, String identity) {}
