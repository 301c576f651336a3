package org.hostbin.protocol.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.hostbin.data.Bytes;

/**
 * The text that every model has learned before it meets a file, so that even a short message packs
 * well. Learning it takes about a second, so it is done once, and each model starts from a copy.
 * One instance may be used by several threads.
 */
public final class Primer {
  /** Kinds whose files are short come last, since what was learned last counts most. */
  private static final List<String> PARTS =
      List.of(
          "keps",
          "csv",
          "gpx",
          "cabrillo",
          "adif",
          "html",
          "german",
          "english",
          "messages",
          "weather");

  private static final class Shared {
    static final Primer INSTANCE = new Primer();
  }

  private final Bytes text = text();
  private final LearnedTables tables = new LearnedTables();
  private final ContextModel learner = new ContextModel(tables, TableSizes.STANDARD);
  private int learnedBytes;

  /** One that has learned nothing yet. */
  public Primer() {}

  /** The one for the whole process. It takes as much memory as a model, from the first call on. */
  public static Primer shared() {
    return Shared.INSTANCE;
  }

  static Bytes text() {
    Bytes text = Bytes.EMPTY;
    for (String part : PARTS) {
      // On the module path only this class's own module can open its resources.
      try (InputStream in = Primer.class.getResourceAsStream("primer/" + part + ".txt")) {
        text = text.concat(Bytes.copyOf(requireNonNull(in, part).readAllBytes()));
      } catch (IOException damagedJar) {
        throw new UncheckedIOException(damagedJar);
      }
    }
    return text;
  }

  public synchronized boolean isLearned() {
    return learnedBytes == text.size();
  }

  /** Learns up to {@code maxBytes} more, and returns how many that were. */
  public synchronized int learn(int maxBytes) {
    Bytes next = text.drop(learnedBytes).take(maxBytes);
    learner.learn(next);
    learnedBytes += next.size();
    return next.size();
  }

  /** Learns whatever is left first. */
  public synchronized ContextModel newModel() {
    learn(text.size());
    ContextModel model = new ContextModel(tables.copy(), TableSizes.STANDARD);
    model.skim(text);
    return model;
  }
}
