package org.hostbin.serve;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.IncomingFile;

/** A file that cannot grow past the room set aside for it, and gives that back when it ends. */
final class LimitedFile implements IncomingFile {
  private final IncomingFile file;
  private final long limit;
  private final Consumer<LimitedFile> ended;

  LimitedFile(IncomingFile file, long limit, Consumer<LimitedFile> ended) {
    this.file = file;
    this.limit = limit;
    this.ended = ended;
  }

  long missingBytes() {
    return Math.max(0, limit - file.size());
  }

  @Override
  public void write(long position, Bytes bytes) throws IOException {
    if (position + bytes.size() > limit) {
      throw new IOException("there is room for only " + limit + " bytes");
    }
    file.write(position, bytes);
  }

  @Override
  public String commit() throws IOException {
    String name = file.commit();
    ended.accept(this);
    return name;
  }

  @Override
  public void keep() {
    ended.accept(this);
    file.keep();
  }

  @Override
  public void discard() {
    ended.accept(this);
    file.discard();
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return file.read(position, count);
  }

  @Override
  public void truncate(long size) throws IOException {
    file.truncate(size);
  }

  @Override
  public Optional<FinishedCopy> finishedCopy() {
    return file.finishedCopy();
  }

  @Override
  public boolean mayResume() {
    return file.mayResume();
  }

  @Override
  public void noteResumeIgnored() throws IOException {
    file.noteResumeIgnored();
  }
}
