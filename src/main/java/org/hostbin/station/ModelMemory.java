package org.hostbin.station;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.hostbin.protocol.model.ContextModel;

/** The room that a heap has for context models. The stations of a process share it. */
final class ModelMemory {
  /** For the program itself, the primer, and the LZMA coders of ten links. */
  private static final long RESERVED_BYTES = 44 << 20;

  private final long maxModels;

  /** Weak, so that a station which is dropped without being closed gives its room back too. */
  private final Set<Object> holders = Collections.newSetFromMap(new WeakHashMap<>());

  ModelMemory(long heapBytes) {
    maxModels = (heapBytes - RESERVED_BYTES) / ContextModel.MEMORY_BYTES;
  }

  synchronized boolean hasRoomFor(Object holder) {
    return holders.contains(holder) || holders.size() < maxModels;
  }

  /** Returns whether {@code holder} now has room for one model. */
  synchronized boolean reserve(Object holder) {
    boolean hasRoom = hasRoomFor(holder);
    if (hasRoom) {
      holders.add(holder);
    }
    return hasRoom;
  }

  synchronized void release(Object holder) {
    holders.remove(holder);
  }
}
