package org.hostbin.faults;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.io.MoreFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A {@link Disk} as one run of a program sees it. The program can be killed before any operation.
 */
final class DiskView extends FileSystemProvider {
  /** Unwinds the program's thread. Every later operation throws too, so nothing is cleaned up. */
  static final class Killed extends Error {}

  private final FileSystem fileSystem = new ViewFileSystem(this);
  private final Set<Closeable> open = Sets.newIdentityHashSet();
  private final Disk disk;
  private long operationsLeft = Long.MAX_VALUE;

  DiskView(Disk disk) {
    this.disk = disk;
  }

  Path path(String name) {
    return wrap(disk.files.getPath(name));
  }

  void killAfter(int operations) {
    operationsLeft = operations;
  }

  /** A future that runs the program's code catches {@link Killed}, so that alone does not tell. */
  boolean hasKilled() {
    return operationsLeft < 0;
  }

  /** The system closes a dead program's files. */
  void kill() {
    operationsLeft = 0;
    for (Closeable channel : open) {
      try {
        channel.close();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
    open.clear();
  }

  int openFiles() {
    return open.size();
  }

  void closed(Closeable channel) {
    open.remove(channel);
  }

  /** Counts one file operation, and kills the program if its allowance is used up. */
  Disk beginOperation() {
    if (operationsLeft-- <= 0) {
      throw new Killed();
    }
    return disk;
  }

  Disk beginWrite() throws IOException {
    if (beginOperation().full) {
      throw new IOException("No space left on device");
    }
    return disk;
  }

  private record Wrapped(DiskView view, Path path) implements InvocationHandler {
    @Override
    public Object invoke(Object proxy, Method method, Object[] values) throws Throwable {
      if (method.getName().equals("getFileSystem")) {
        return view.fileSystem;
      } else if (method.isDefault()) {
        return InvocationHandler.invokeDefault(proxy, method, values);
      } else if (method.getName().equals("equals")) {
        return values[0] instanceof Path other
            && Proxy.isProxyClass(other.getClass())
            && equals(Proxy.getInvocationHandler(other));
      }
      Object[] arguments =
          values == null
              ? null
              : Stream.of(values).map(v -> v instanceof Path p ? unwrap(p) : v).toArray();
      try {
        Object result = method.invoke(path, arguments);
        return result instanceof Path inner ? view.wrap(inner) : result;
      } catch (InvocationTargetException thrown) {
        throw thrown.getCause();
      }
    }
  }

  private Path wrap(Path path) {
    return (Path)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Path.class}, new Wrapped(this, path));
  }

  private static Path unwrap(Path path) {
    return ((Wrapped) Proxy.getInvocationHandler(path)).path();
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    Path real = unwrap(path);
    beginOperation();
    if (Files.isDirectory(real)) {
      return new ViewChannel(this, null, real);
    } else if (!Files.exists(real) && options.contains(StandardOpenOption.WRITE)) {
      beginWrite();
    }
    FileChannel channel = FileChannel.open(real, options);
    open.add(channel);
    return new ViewChannel(this, channel, Disk.identity(real));
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return newFileChannel(path, options);
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path folder, DirectoryStream.Filter<? super Path> filter) throws IOException {
    beginOperation();
    List<Path> entries = new ArrayList<>();
    for (Path entry : Lists.transform(MoreFiles.listFiles(unwrap(folder)), this::wrap)) {
      if (filter.accept(entry)) {
        entries.add(entry);
      }
    }
    return new DirectoryStream<>() {
      @Override
      public Iterator<Path> iterator() {
        return entries.iterator();
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void createDirectory(Path folder, FileAttribute<?>... attributes) throws IOException {
    beginOperation();
    Files.createDirectory(unwrap(folder));
  }

  @Override
  public void createLink(Path link, Path existing) throws IOException {
    beginWrite().named(Files.createLink(unwrap(link), unwrap(existing)));
  }

  @Override
  public void move(Path source, Path target, CopyOption... options) throws IOException {
    // Like rename(2), an atomic move replaces its target.
    CopyOption[] replace = {StandardCopyOption.REPLACE_EXISTING};
    beginOperation()
        .named(Files.move(unwrap(source), unwrap(target), options.length > 0 ? replace : options));
  }

  @Override
  public void delete(Path path) throws IOException {
    beginOperation();
    Files.delete(unwrap(path));
  }

  @Override
  public FileStore getFileStore(Path path) throws IOException {
    return Files.getFileStore(unwrap(path));
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    beginOperation().files.provider().checkAccess(unwrap(path), modes);
  }

  @Override
  public <V extends FileAttributeView> V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    beginOperation();
    return Files.getFileAttributeView(unwrap(path), type, options);
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    beginOperation();
    return Files.readAttributes(unwrap(path), type, options);
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options)
      throws IOException {
    beginOperation();
    return Files.readAttributes(unwrap(path), names, options);
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void copy(Path source, Path target, CopyOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isSameFile(Path one, Path other) throws IOException {
    beginOperation();
    return Files.isSameFile(unwrap(one), unwrap(other));
  }

  @Override
  public boolean isHidden(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public String getScheme() {
    return "view";
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path getPath(URI uri) {
    throw new UnsupportedOperationException();
  }
}
