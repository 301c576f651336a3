package org.hostbin.faults;

import java.util.List;
import java.util.SplittableRandom;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.port.Port;

/** A serial line on which one byte at a time can be lost, added or changed. */
final class NoisyLine {
  /** What happens to the byte. */
  enum Damage {
    LOST,
    ADDED,
    CHANGED
  }

  Bytes lastWritten = Bytes.EMPTY;

  /** Whether it has lost the "?" of a #BIN# header, which then looks like another program's. */
  boolean lostResumeOffer;

  private final SplittableRandom random;
  private Damage armed;
  private boolean towardsTnc;
  private int minMessageBytes;

  NoisyLine(SplittableRandom random) {
    this.random = random;
  }

  /**
   * Damages one coming message. Most are short polls, so two times in three it waits for a longer
   * one.
   */
  void arm(Damage damage) {
    armed = damage;
    towardsTnc = random.nextBoolean();
    minMessageBytes = List.of(1, 20, 100).get(random.nextInt(3));
  }

  void disarm() {
    armed = null;
  }

  private Bytes carry(Bytes bytes, boolean toTnc) {
    if (armed == null || toTnc != towardsTnc || bytes.size() < minMessageBytes) {
      return bytes;
    }
    int at = random.nextInt(bytes.size());
    Bytes other = Bytes.of(bytes.at(at) ^ random.nextInt(1, 256));
    Bytes middle = armed == Damage.LOST ? Bytes.EMPTY : other;
    Bytes damaged =
        bytes.take(at).concat(middle).concat(bytes.drop(armed == Damage.ADDED ? at : at + 1));
    lostResumeOffer |=
        armed == Damage.LOST && bytes.take(at + 1).latin1().matches("(?s).*#BIN#[^?]*\\?");
    armed = null;
    return damaged;
  }

  Port over(Port port) {
    return new Port() {
      @Override
      public String name() {
        return port.name();
      }

      @Override
      public void start(Receiver receiver) {
        port.start(
            new Receiver() {
              @Override
              public void received(Bytes bytes) {
                receiver.received(carry(bytes, false));
              }

              @Override
              public void lost(String reason, boolean orderly) {
                receiver.lost(reason, orderly);
              }
            });
      }

      @Override
      public void write(Bytes bytes, Runnable written) {
        lastWritten = bytes;
        port.write(carry(bytes, true), written);
      }

      @Override
      public void close() {
        port.close();
      }
    };
  }
}
