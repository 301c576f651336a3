package org.hostbin.faults;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;

/** An open file or folder of a {@link DiskView}. */
final class ViewChannel extends FileChannel {
  private final DiskView view;
  private final FileChannel file;
  private final Object identity;

  /** For a folder {@code file} is null, and {@code identity} its path. */
  ViewChannel(DiskView view, FileChannel file, Object identity) {
    this.view = view;
    this.file = file;
    this.identity = identity;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    view.beginOperation();
    return file.read(into);
  }

  @Override
  public int read(ByteBuffer into, long position) throws IOException {
    view.beginOperation();
    return file.read(into, position);
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    view.beginWrite().written(identity, file.position());
    return file.write(from);
  }

  /** Writes at most 200 bytes at a time, so that a kill or a full disk can tear a frame. */
  @Override
  public int write(ByteBuffer from, long position) throws IOException {
    view.beginWrite().written(identity, position);
    int count = file.write(from.slice(from.position(), Math.min(200, from.remaining())), position);
    from.position(from.position() + count);
    return count;
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    view.beginOperation();
    file.truncate(size);
    return this;
  }

  @Override
  public void force(boolean metadata) {
    if (file == null) {
      view.beginOperation().folderForced((Path) identity);
    } else {
      view.beginOperation().forced(identity);
    }
  }

  @Override
  public long size() throws IOException {
    view.beginOperation();
    return file.size();
  }

  @Override
  public long position() throws IOException {
    return file.position();
  }

  @Override
  public FileChannel position(long position) throws IOException {
    file.position(position);
    return this;
  }

  @Override
  public FileLock tryLock(long position, long size, boolean shared) throws IOException {
    view.beginOperation();
    return file.tryLock(position, size, shared);
  }

  @Override
  protected void implCloseChannel() throws IOException {
    if (file != null) {
      view.closed(file);
      file.close();
    }
  }

  @Override
  public long read(ByteBuffer[] into, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long write(ByteBuffer[] from, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long transferTo(long position, long count, WritableByteChannel target) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long transferFrom(ReadableByteChannel source, long position, long count) {
    throw new UnsupportedOperationException();
  }

  @Override
  public MappedByteBuffer map(MapMode mode, long position, long size) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) {
    throw new UnsupportedOperationException();
  }
}
