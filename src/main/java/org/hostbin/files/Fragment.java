package org.hostbin.files;

import java.time.Instant;
import java.util.Optional;

/**
 * A stored fragment, as it is listed.
 *
 * @param record empty if it is damaged, or from a newer hostbin
 */
public record Fragment(
    String id, Optional<FragmentRecord> record, long heldBytes, Instant updated) {}
