package org.hostbin.radio;

import java.util.List;

/**
 * The files that a station has listed, for {@link Connection#list}. All of it is untrusted.
 *
 * @param lines the listing as the station wrote it, without its prompts and pagers
 * @param entries what its dialect could read from those lines
 * @param problem why the listing is missing or incomplete; empty if it is whole. It may hold the
 *     peer's words, and its wording may change
 */
public record Listing(List<String> lines, List<Entry> entries, String problem) {
  /**
   * One file or folder.
   *
   * @param name as {@link Connection#get} takes it, within the folder that was listed
   * @param bytes its size, or -1 if the listing does not tell
   * @param isFolder whether it can be listed in turn
   */
  public record Entry(String name, long bytes, boolean isFolder) {}

  /** Copies the lists. */
  public Listing {
    lines = List.copyOf(lines);
    entries = List.copyOf(entries);
  }
}
