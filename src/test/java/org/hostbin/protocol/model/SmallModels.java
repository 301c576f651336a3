package org.hostbin.protocol.model;

import org.hostbin.data.Bytes;

/**
 * Context models for the fuzzer, which has no time to copy megabytes for each input. They have no
 * primer, and their tables are so small that short inputs make them overflow and wrap.
 */
public final class SmallModels {
  private static final TableSizes SIZES = new TableSizes(11, 9, 8);

  private SmallModels() {}

  /** A model that has skimmed the start of a file, as in a resumed transfer. */
  public static ContextModel after(Bytes start) {
    ContextModel model = new ContextModel(new LearnedTables(), SIZES);
    model.skim(start);
    return model;
  }
}
