package org.hostbin.store;

import java.nio.file.Path;
import java.time.Instant;
import org.hostbin.link.Route;

/** A file in the outbox, as it was when it was looked at. */
public record Parcel(Route route, Path path, long bytes, Instant modified) {}
