package org.hostbin.base;

import com.google.common.collect.EvictingQueue;
import java.util.Queue;
import org.hostbin.data.Bytes;

/** The passwords, and answers made from them, that must be kept out of a trace. Thread-safe. */
public final class Secrets {
  /** A trace line is written at once, so only the latest can matter. */
  private static final int MAX_KEPT = 32;

  private final Queue<String> inHex = EvictingQueue.create(MAX_KEPT);

  public synchronized void add(Bytes secret) {
    if (!secret.isEmpty()) {
      inHex.add(secret.hex());
    }
  }

  /** Replaces each secret in a line of hex bytes by one {@code **}, which hides its length too. */
  public synchronized String hideIn(String traceLine) {
    String line = traceLine;
    for (String secret : inHex) {
      line = line.replace(secret, "**");
    }
    return line;
  }
}
