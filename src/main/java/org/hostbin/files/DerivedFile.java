package org.hostbin.files;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import org.hostbin.container.ContainerException;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/**
 * A file to send that is made from files on disk, such as a MacBinary wrapping. It is made again
 * before each attempt, so that it follows a change in those files.
 */
public final class DerivedFile implements OutgoingFile, Closeable {
  /** Makes the file from the sources as they are now. */
  public interface Builder {
    OutgoingFile build(SourceFiles sources) throws IOException, ContainerException;
  }

  private final Builder builder;
  private SourceFiles sources = new SourceFiles();
  private OutgoingFile built;

  public DerivedFile(Builder builder) throws IOException, ContainerException {
    this.builder = builder;
    built = buildOrClose(builder, sources);
  }

  private static OutgoingFile buildOrClose(Builder builder, SourceFiles sources)
      throws IOException, ContainerException {
    try {
      return builder.build(sources);
    } catch (IOException | ContainerException failure) {
      sources.close();
      throw failure;
    }
  }

  @Override
  public void refresh() {
    SourceFiles reopened = new SourceFiles();
    try {
      built = buildOrClose(builder, reopened);
      sources.close();
      sources = reopened;
    } catch (IOException | ContainerException unusable) {
      // The earlier version is still open. Either it can be sent, or reading it will report the
      // error.
    }
  }

  @Override
  public String name() {
    return built.name();
  }

  @Override
  public Instant modified() {
    return built.modified();
  }

  @Override
  public long size() {
    return built.size();
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return built.read(position, count);
  }

  @Override
  public void close() {
    sources.close();
  }
}
