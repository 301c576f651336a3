package org.hostbin.fuzz;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/**
 * Takes all the room that this process has for context models, with transfers that never end. Every
 * other station then uses Deflate and LZMA, as on a busy server. Starting a model would take a
 * hundred times as long as the rest of an input.
 */
final class ModelRoom implements TransferProtocol {
  /** The room of a station that is no longer referenced would be given back. */
  private static final List<ScriptedPeer> HOLDERS = new ArrayList<>();

  private boolean gotRoom;

  private ModelRoom() {}

  static void takeAll() {
    ModelRoom protocol = new ModelRoom();
    do {
      protocol.gotRoom = false;
      ScriptedPeer holder = new ScriptedPeer();
      holder.host.protocol = protocol;
      holder.send(Content.file("file", Bytes.of(1)));
      HOLDERS.add(holder);
    } while (protocol.gotRoom);
  }

  @Override
  public String label() {
    return "room";
  }

  @Override
  public boolean canResume() {
    return false;
  }

  @Override
  public boolean carriesOneFile() {
    return true;
  }

  @Override
  public Transfer sender(OutgoingFile file, TransferContext context) {
    gotRoom = ModelSupply.of(context).isAvailable();
    return new YappProtocol().sender(file, context);
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    throw new UnsupportedOperationException();
  }
}
