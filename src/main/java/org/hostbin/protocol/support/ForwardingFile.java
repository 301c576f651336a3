package org.hostbin.protocol.support;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.IncomingFile;

/** An incoming file that delegates every call to another, for subclasses that change a few. */
public abstract class ForwardingFile implements IncomingFile, EarlierVersions {
  private final IncomingFile file;

  protected ForwardingFile(IncomingFile file) {
    this.file = file;
  }

  /** Runs when the file has been committed, or is about to be kept or discarded. */
  protected abstract void ended(boolean committed);

  @Override
  public String commit() throws IOException {
    String name = file.commit();
    ended(true);
    return name;
  }

  @Override
  public void keep() {
    ended(false);
    file.keep();
  }

  @Override
  public void discard() {
    ended(false);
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
  public void write(long position, Bytes bytes) throws IOException {
    file.write(position, bytes);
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
  public List<Version> earlierVersions() {
    return EarlierVersions.of(file);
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
