package org.hostbin.photo;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.base.FileViews;
import org.hostbin.data.FileBytes;

/** The parts of a file that hold the picture itself, gathered while its metadata is passed over. */
final class KeptRanges {
  /** Real files have a few. Each read from the joined view visits all of them. */
  private static final int MAX_RANGES = 256;

  private final FileBytes file;
  private final List<FileBytes> ranges = new ArrayList<>();
  private long start;
  private long end;

  KeptRanges(FileBytes file) {
    this.file = file;
  }

  void keep(long from, long to) throws PhotoException {
    if (from != end) {
      ranges.add(FileViews.slice(file, start, end - start));
      start = from;
    }
    end = to;
    if (ranges.size() > MAX_RANGES) {
      throw PhotoException.damaged("the picture is scattered over too many pieces");
    }
  }

  FileBytes joined() {
    List<FileBytes> all = new ArrayList<>(ranges);
    all.add(FileViews.slice(file, start, end - start));
    return FileViews.join(all);
  }
}
