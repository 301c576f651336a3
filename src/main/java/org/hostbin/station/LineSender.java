package org.hostbin.station;

import java.util.List;
import java.util.function.Predicate;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.SentCommands;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.settings.StationSettings;

/** Sends the lines that are typed on one link, and remembers what they have asked the peer for. */
final class LineSender {
  final SentCommands typed = new SentCommands();

  private final TrackedLink link;
  private final TransferQueue queue;
  private final StationSettings settings;
  private final PeerText text;
  private long chatEnd = -1;

  LineSender(TrackedLink link, TransferQueue queue, StationSettings settings, PeerText text) {
    this.link = link;
    this.queue = queue;
    this.settings = settings;
    this.text = text;
  }

  /** Sends the lines that may go, while the link has room or else {@code all}. True if any went. */
  boolean send(boolean all) {
    long before = link.sentBytes();
    while (queue.hasLinesToSend() && (all || !link.hasBacklog())) {
      List<LineQueue.Entry> entries = queue.takeLines(link.nextFrameBytes());
      entries.stream().filter(LineQueue.Entry::isLine).forEach(e -> note(e.withoutLineEnd()));
      link.send(entries.stream().map(LineQueue.Entry::bytes).reduce(Bytes.EMPTY, Bytes::concat));
    }
    return link.sentBytes() > before;
  }

  /** Sends the lines that the running transfer is willing to carry. */
  void sendAsChat(Predicate<Bytes> transfer) {
    queue.lines.sendAsChat(
        line -> {
          boolean said = !link.hasBacklog() && transfer.test(line);
          if (said) {
            chatEnd = link.sentBytes();
            note(line);
          }
          return said;
        });
  }

  /** Whether the last thing that was sent on the link was chat. */
  boolean endedWithChat() {
    return chatEnd == link.sentBytes();
  }

  private void note(Bytes line) {
    BbsCommand command = settings.parseCommand(Text.decode(line));
    typed.add(command);
    text.station().files().forgetPlace();
    text.commandSent(command);
  }
}
