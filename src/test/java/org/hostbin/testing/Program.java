package org.hostbin.testing;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Redial;
import org.hostbin.radio.Tnc;
import org.hostbin.transfer.TransferResult;

/** A program that uses the public API on a {@link TestStation}, and remembers what it was told. */
public class Program implements Listener {
  public final Tnc tnc;
  public final List<Connection> connections = new ArrayList<>();
  public final List<FileOffer> offers = new ArrayList<>();
  public final List<FileOffer> withdrawn = new ArrayList<>();
  public final List<TransferResult> results = new ArrayList<>();
  public final List<Progress> progress = new ArrayList<>();
  public final List<String> notices = new ArrayList<>();
  public final List<String> ends = new ArrayList<>();
  public final List<String> chat = new ArrayList<>();
  public final List<Integer> held = new ArrayList<>();
  public final List<Redial> redials = new ArrayList<>();
  public final List<String> tncLosses = new ArrayList<>();
  public final StringBuilder text = new StringBuilder();
  public Consumer<FileOffer> onOffer = offer -> {};

  public Program(TestStation site) {
    tnc = site.open(this);
  }

  public Program(Function<Listener, Tnc> open) {
    tnc = open.apply(this);
  }

  public Connection connection() {
    return Iterables.getLast(connections);
  }

  public long position() {
    return progress.isEmpty() ? 0 : Iterables.getLast(progress).position();
  }

  @Override
  public void connected(Connection connection) {
    connections.add(connection);
  }

  @Override
  public void ended(Connection connection, LinkEvent.Ended end) {
    ends.add(end.reason());
  }

  @Override
  public void text(Connection connection, Bytes bytes) {
    text.append(bytes.latin1());
  }

  @Override
  public void chat(Connection connection, Bytes line) {
    chat.add(line.latin1());
  }

  @Override
  public void linesHeld(Connection connection, int count) {
    held.add(count);
  }

  @Override
  public void offered(Connection connection, FileOffer offer) {
    offers.add(offer);
    onOffer.accept(offer);
  }

  @Override
  public void withdrawn(Connection connection, FileOffer offer) {
    withdrawn.add(offer);
  }

  @Override
  public void progress(Connection connection, Progress now) {
    progress.add(now);
  }

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    results.add(result);
  }

  @Override
  public void notice(Connection connection, String message) {
    notices.add(message);
  }

  @Override
  public void redialling(Connection connection, Redial redial) {
    redials.add(redial);
  }

  @Override
  public void tncLost(String message) {
    tncLosses.add(message);
  }

  @Override
  public void failed(String message) {
    notices.add(message);
  }
}
