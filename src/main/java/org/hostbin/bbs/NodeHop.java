package org.hostbin.bbs;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.link.Callsign;

/**
 * A node on the way to a station.
 *
 * @param name its callsign, or an alias that the node before it knows
 * @param port the node's own port on which the next station is to be called; may be empty
 */
public record NodeHop(String name, String port) {
  public static final int MAX_NODES = 8;
  private static final Pattern WRITTEN =
      Pattern.compile("([A-Z0-9#_]{1,6}(?:-\\d{1,2})?)(?:[/:]([A-Z0-9]{1,8}))?");

  /**
   * Reads nodes written {@code N0NODE} or {@code N0NODE/2}, one or several to a text. Throws {@link
   * IllegalArgumentException} with a message for the operator.
   */
  public static List<NodeHop> parseAll(List<String> texts) {
    List<NodeHop> hops =
        Splitter.onPattern("[\\s,]+")
            .omitEmptyStrings()
            .splitToStream(String.join(",", texts))
            .map(NodeHop::parse)
            .toList();
    checkArgument(hops.size() <= MAX_NODES, "a path has at most %s nodes", MAX_NODES);
    // The first one is called by radio, so its name must fit an AX.25 address.
    hops.stream().limit(1).forEach(first -> Callsign.parse(first.name));
    return hops;
  }

  private static NodeHop parse(String text) {
    Matcher parts = WRITTEN.matcher(Ascii.toUpperCase(text));
    checkArgument(
        parts.matches(), "'%s' is not a node: write N0NODE, or N0NODE/2 for its port 2", text);
    // A port's name keeps its letter case, which matters to a node that runs on Linux.
    return new NodeHop(
        parts.group(1), parts.group(2) == null ? "" : text.substring(parts.start(2)));
  }

  @Override
  public String toString() {
    return port.isEmpty() ? name : name + "/" + port;
  }
}
