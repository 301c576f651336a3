package org.hostbin;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.transfer.TransferProtocol;

/**
 * Finds transfer protocols: hostbin's own, and those that other jars on the class or module path
 * provide as a {@link TransferProtocol} service. Any thread may use it.
 */
public final class Protocols {
  private static final System.Logger LOG = System.getLogger(Protocols.class.getName());

  /** A loader that can only fail would be asked for ever. */
  private static final int MAX_BROKEN_PROVIDERS = 100;

  private Protocols() {}

  /** #BIN#, with compression, a strong hash and chat where the peer is another hostbin. */
  public static TransferProtocol bin() {
    return BinProtocol.DEFAULT;
  }

  /** Nothing but the #BIN# of 1994, even with another hostbin. */
  public static TransferProtocol plainBin() {
    return BinProtocol.PLAIN;
  }

  /**
   * All of them, in the order of their labels. Where two have the same label, hostbin's own wins. A
   * provider that cannot be loaded is logged and left out.
   */
  public static List<TransferProtocol> all() {
    Map<String, TransferProtocol> found = new TreeMap<>();
    Iterator<TransferProtocol> providers = ServiceLoader.load(TransferProtocol.class).iterator();
    for (int broken = 0; broken < MAX_BROKEN_PROVIDERS; broken++) {
      try {
        providers.forEachRemaining(
            one -> found.merge(Ascii.toLowerCase(one.label()), one, Protocols::preferOwn));
        break;
      } catch (ServiceConfigurationError | LinkageError | RuntimeException unusable) {
        LOG.log(System.Logger.Level.WARNING, "A protocol cannot be loaded: " + unusable);
      }
    }
    return List.copyOf(found.values());
  }

  private static TransferProtocol preferOwn(TransferProtocol first, TransferProtocol second) {
    LOG.log(System.Logger.Level.WARNING, "Two protocols are called " + first.label() + ".");
    return second.getClass().getName().startsWith("org.hostbin.protocol.") ? second : first;
  }

  /**
   * The one with this label, in any letter case: {@code bin}, {@code yapp}, {@code xmodem}, {@code
   * xmodem-1k}, {@code macterminal}, {@code macterminal-b} or another jar's.
   *
   * @throws IllegalArgumentException with a message that lists those there are
   */
  public static TransferProtocol named(String label) {
    List<TransferProtocol> all = all();
    return all.stream()
        .filter(one -> Ascii.equalsIgnoreCase(one.label(), label.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no protocol '%s'. Use one of: %s."
                        .formatted(
                            label,
                            String.join(", ", Lists.transform(all, TransferProtocol::label)))));
  }
}
