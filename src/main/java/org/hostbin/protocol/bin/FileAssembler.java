package org.hostbin.protocol.bin;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;

/** Builds one file from the frames that follow its header, and checks it. */
final class FileAssembler {
  private static final int MAX_CHAT_FRAME_BYTES = 256;

  private static final int MAX_FILLER_BYTES = 256;

  private final BinHeader header;
  private final IncomingFile file;
  private final long offset;

  private final TransferContext context;
  private final long length;
  private final ChatFrames chatFrames;
  private long sizeBeforeFiller;
  private boolean prefixedFramesAreData;
  private Bytes surplus = Bytes.EMPTY;

  /** {@code offset} is where this attempt begins. */
  FileAssembler(BinHeader header, IncomingFile file, long offset, TransferContext context) {
    this.offset = offset;
    this.header = header;
    this.file = file;
    this.context = context;
    length = header.offer().length();
    chatFrames = new ChatFrames(file);

    sizeBeforeFiller = offset;
  }

  void add(Bytes frame) throws IOException {
    if (mayBeChat(frame)) {
      chatFrames.add(frame);
      if (ChatFrames.mayBeTyped(frame)) {
        String line = CharMatcher.anyOf("\r\n").trimTrailingFrom(frame.latin1());
        context.report(
            new TransferEvent.Chat(Bytes.ofLatin1(line).drop(BinSyntax.CHAT_PREFIX.size())));
      }
    } else {
      long missing = length - file.size();
      file.write(file.size(), frame.take(missing));
      surplus = frame.drop(missing);
      sizeBeforeFiller =
          frame.endsWith(BinSyntax.HOST_MODE_FILLER) ? sizeBeforeFiller : file.size();
    }
    if (chatFrames.exceedsLimit()) {
      takeChatFramesAsData();
    } else if (chatFrames.wouldComplete(length) && header.promisesChecksum()) {
      resolveChatFramesByCrc();
    }
  }

  /**
   * Whether to hold the frame back as chat. It must also look typed on a stream, where frame
   * boundaries are arbitrary, and when there is no CRC to correct a wrong guess. Without a CRC
   * nothing from a BBS is chat.
   */
  private boolean mayBeChat(Bytes frame) {
    return frame.startsWith(BinSyntax.CHAT_PREFIX)
        && frame.size() <= MAX_CHAT_FRAME_BYTES
        && !prefixedFramesAreData
        && (ChatFrames.looksTyped(frame) || (header.promisesChecksum() && context.isPacketRadio()))
        && (header.promisesChecksum() || !context.peerIsBbs());
  }

  private void resolveChatFramesByCrc() throws IOException {
    if (!(isFull() && matchingChecksum().isPresent())) {
      for (Crc16 kind : checksumKinds()) {
        if (chatFrames.checksumAsData(kind, length) == header.offer().checksum().orElseThrow()) {
          takeChatFramesAsData();
          return;
        }
      }
    }
    chatFrames.clear();
  }

  /**
   * Called when the sender has fallen silent. If the frames held as chat would complete the file,
   * they were data.
   */
  void resolveChatFramesByLength() throws IOException {
    if (chatFrames.wouldComplete(length)) {
      takeChatFramesAsData();
    }
  }

  private void takeChatFramesAsData() throws IOException {
    prefixedFramesAreData = true;
    chatFrames.insertAsData();
    sizeBeforeFiller = file.size();
    if (file.size() > length) {
      surplus = file.read(length, (int) (file.size() - length)).concat(surplus);
      file.truncate(length);
    }
  }

  boolean isFull() {
    return file.size() == length;
  }

  /** What came after the last byte of the file. */
  Bytes surplus() {
    return surplus;
  }

  /** Reads the stored bytes back, so that it is the file on disk that is checked. */
  Optional<Crc16> matchingChecksum() throws IOException {
    for (Crc16 kind : checksumKinds()) {
      if (OptionalInt.of(kind.of(file, length)).equals(header.offer().checksum())) {
        return Optional.of(kind);
      }
    }
    return Optional.empty();
  }

  private List<Crc16> checksumKinds() {
    return Stream.concat(Stream.of(Crc16.BIN), header.otherChecksum().stream()).toList();
  }

  /**
   * Cuts off what may not be the sender's data: a trailing abort or node message, host-mode filler,
   * and everything from the first chat frame that may have been data.
   */
  void truncateToTrusted() throws IOException {
    long beforeChatFrames = chatFrames.firstAmbiguousOffset(context.isPacketRadio()).orElse(length);
    long trusted = Math.min(TrailingText.trustedSize(file, context), beforeChatFrames);
    if (context.isPacketRadio()) {
      trusted = Math.min(trusted, Math.max(sizeBeforeFiller, file.size() - MAX_FILLER_BYTES));
    }
    file.truncate(Math.max(offset, trusted));
  }
}
