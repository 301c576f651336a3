package org.hostbin.web;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.hostbin.base.FileViews;
import org.hostbin.base.IoErrors;
import org.hostbin.data.FileBytes;
import org.hostbin.files.Draft;
import org.hostbin.files.FileOnDisk;
import org.hostbin.files.FolderTree;
import org.hostbin.files.PackedSize;
import org.hostbin.photo.PhotoException;
import org.hostbin.photo.PhotoFiles;
import org.hostbin.photo.PhotoPreview;
import org.hostbin.photo.PhotoShrinker;
import org.hostbin.photo.ShrunkPhoto;

/** The files that operators have dropped on the page, until they are sent or thrown away. */
final class Drafts {
  /** Room for a dozen photos that are yet to be shrunk. Unshrunk, it is ten days on the air. */
  static final long MAX_BYTES = 100 << 20;

  /** A page that is closed leaves its draft behind, so the oldest makes way for a new one. */
  private static final int MAX_DRAFTS = 4;

  /** Running out of memory would end the whole station, which may have as little as 64 MB. */
  private static final long PHOTO_MEMORY_BYTES = Runtime.getRuntime().maxMemory() / 6;

  private final WebContext context;
  private final Path folder;
  private final Map<String, Draft> drafts = new LinkedHashMap<>();

  /** A decoded photo takes much of a small heap, so only one is worked on at a time. */
  private final Semaphore photoWork = new Semaphore(1);

  Drafts(WebContext context, Path folder) throws IOException {
    this.context = context;
    this.folder = folder;
    Draft.deleteAll(folder);
  }

  String create() throws IOException {
    String id = UUID.randomUUID().toString();
    Draft draft = Draft.createIn(folder);
    Optional<Draft> oldest = Optional.empty();
    synchronized (this) {
      drafts.put(id, draft);
      if (drafts.size() > MAX_DRAFTS) {
        oldest = Optional.ofNullable(drafts.remove(drafts.keySet().iterator().next()));
      }
    }
    if (oldest.isPresent()) {
      delete(oldest.get());
    }
    return id;
  }

  private synchronized Draft find(String id) {
    return Optional.ofNullable(drafts.get(id))
        .orElseThrow(
            () -> new WebError(WebError.NOT_FOUND, "Those files are gone. Add them again."));
  }

  void upload(WebRequest request) throws IOException {
    Draft draft = find(request.required("draft"));
    long length = request.bodyLength();
    Instant modified =
        request.optional("modified").isPresent()
            ? Instant.ofEpochMilli(request.number("modified"))
            : context.server().calendar().instant();
    synchronized (draft) {
      String path = safePath(draft, request.required("path"));
      if (length > MAX_BYTES - draft.bytes()) {
        throw new WebError(
            WebError.TOO_LARGE, "The page takes up to " + (MAX_BYTES >> 20) + " MB at a time.");
      } else if (draft.originals().size() >= FolderTree.MAX_FILES) {
        throw new WebError(
            WebError.TOO_LARGE,
            "The page takes up to " + FolderTree.MAX_FILES + " files at a time.");
      } else if (length
          > context.server().downloads().freeBytes() - context.server().policy().minFreeBytes()) {
        throw new WebError(WebError.DISK_FULL, "The station's disk is too full.");
      }
      draft.add(path, modified, request.body(), length);
    }
  }

  private static String safePath(Draft draft, String path) {
    try {
      return draft.safePath(path);
    } catch (IOException unusable) {
      throw new WebError(
          WebError.UNUSABLE,
          path + " is passed over: " + IoErrors.reason(unusable) + ".",
          unusable);
    }
  }

  /** Shrinks the photos, or takes the originals again, and says what would then go on the air. */
  Map<String, ?> plan(String id, Optional<String> shrink) throws IOException {
    Draft draft = find(id);
    Optional<Long> limit = shrink.map(context.shrinkLimit()::applyAsLong);
    synchronized (draft) {
      draft.beginReplacing(limit.isPresent());
      List<Map<String, ?>> photos = new ArrayList<>();
      for (FileOnDisk file : draft.originals()) {
        if (limit.isPresent()) {
          shrink(draft, file, limit.get()).ifPresent(photos::add);
        } else if (PhotoFiles.isPhoto(file)) {
          photos.add(describe(file, ""));
        }
      }
      draft.finishReplacing();
      List<FileOnDisk> files = draft.toSend();
      long bytes = files.stream().mapToLong(FileOnDisk::size).sum();
      return Map.of(
          "files", files.size(),
          "bytes", bytes,
          "seconds", context.airTime().apply(bytes),
          "seconds_to_hostbin", context.airTime().apply(PackedSize.of(files)),
          "photos", photos);
    }
  }

  /** Empty for a file that is no picture. A picture that cannot be shrunk stops the whole draft. */
  private Optional<Map<String, ?>> shrink(Draft draft, FileOnDisk file, long limit)
      throws IOException {
    photoWork.acquireUninterruptibly();
    try {
      Optional<ShrunkPhoto> shrunk = PhotoShrinker.shrink(file, limit, PHOTO_MEMORY_BYTES);
      return shrunk.isEmpty()
          ? Optional.empty()
          : Optional.of(describe(draft.replace(file, shrunk.get().file()), shrunk.get().inWords()));
    } catch (PhotoException fault) {
      throw new WebError(
          WebError.UNUSABLE,
          "Cannot shrink " + file.path() + ": " + fault.getMessage() + ".",
          fault);
    } finally {
      photoWork.release();
    }
  }

  private static Map<String, ?> describe(FileOnDisk photo, String whatWasDone) {
    return Map.of("path", photo.path(), "bytes", photo.size(), "shrunk", whatWasDone);
  }

  /** Only of a shrunk photo, which is small enough to decode at any time. */
  FileBytes preview(String id, String path) throws IOException {
    Draft draft = find(id);
    synchronized (draft) {
      FileOnDisk photo =
          draft.toSend().stream()
              .filter(file -> file.path().equals(path) && !draft.originals().contains(file))
              .findFirst()
              .orElseThrow(
                  () -> new WebError(WebError.NOT_FOUND, "There is no such shrunk photo."));
      photoWork.acquireUninterruptibly();
      try {
        return FileViews.of(PhotoPreview.of(photo, PHOTO_MEMORY_BYTES));
      } finally {
        photoWork.release();
      }
    }
  }

  List<Path> moveInto(String id, Path target) throws IOException {
    Draft draft = find(id);
    synchronized (draft) {
      checkArgument(!draft.originals().isEmpty(), "there are no files to send");
      checkArgument(!draft.awaitsReplacements(), "its photos have not been shrunk yet");
      List<Path> placed = draft.moveInto(target);
      delete(draft);
      return placed;
    }
  }

  void delete(String id) throws IOException {
    delete(find(id));
  }

  private void delete(Draft draft) throws IOException {
    synchronized (this) {
      drafts.values().remove(draft);
    }
    synchronized (draft) {
      draft.delete();
    }
  }

  void close() throws IOException {
    Draft.deleteAll(folder);
  }
}
