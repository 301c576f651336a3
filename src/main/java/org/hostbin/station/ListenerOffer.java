package org.hostbin.station;

import com.google.common.base.Ascii;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.hostbin.data.Text;
import org.hostbin.files.SafeNames;
import org.hostbin.radio.FileOffer;
import org.jspecify.annotations.Nullable;

/** The {@link FileOffer} that the listener is given. Any thread may answer it. */
final class ListenerOffer implements FileOffer {
  private static final int MAX_REASON_CHARS = 200;

  /**
   * The answer to an offer.
   *
   * @param refusal the reason to give the sender; empty if the file is taken
   * @param name replaces the sender's name for the file
   * @param mayResume false for a file taken automatically, which the #BIN# specification forbids to
   *     resume
   */
  record Decision(Optional<String> refusal, Optional<String> name, boolean mayResume) {
    /** An empty name keeps the sender's. */
    static Decision acceptAs(String name) {
      Optional<String> safe = Optional.of(SafeNames.of(name, "")).filter(text -> !text.isEmpty());
      return new Decision(Optional.empty(), safe, true);
    }

    static Decision reject(String reason) {
      String shown = Ascii.truncate(Text.printable(reason), MAX_REASON_CHARS, "");
      return new Decision(Optional.of(shown), Optional.empty(), false);
    }
  }

  private final String name;
  private final long length;
  private final long heldBytes;
  private final boolean wasRequested;
  private final Consumer<ListenerOffer> onAnswer;
  private final AtomicReference<@Nullable Decision> decision = new AtomicReference<>();

  ListenerOffer(
      String name,
      long length,
      long heldBytes,
      boolean wasRequested,
      Consumer<ListenerOffer> onAnswer) {
    this.name = name;
    this.length = length;
    this.heldBytes = heldBytes;
    this.wasRequested = wasRequested;
    this.onAnswer = onAnswer;
  }

  Optional<Decision> decision() {
    return Optional.ofNullable(decision.get());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public long heldBytes() {
    return heldBytes;
  }

  @Override
  public boolean wasRequested() {
    return wasRequested;
  }

  @Override
  public void accept() {
    acceptAs("");
  }

  @Override
  public void acceptAs(String name) {
    answer(Decision.acceptAs(name));
  }

  @Override
  public void acceptAutomatically() {
    answer(new Decision(Optional.empty(), Optional.empty(), false));
  }

  @Override
  public void reject(String reason) {
    answer(Decision.reject(reason));
  }

  private void answer(Decision given) {
    if (decision.compareAndSet(null, given)) {
      onAnswer.accept(this);
    }
  }
}
