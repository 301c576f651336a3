package org.hostbin.station;

import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.transfer.TransferEvent;

/** What a job does on a link. */
public interface Errand {
  /**
   * The next link was up before the program started. Call it before that link begins; {@code
   * proved} runs if the link turns out to be of use.
   */
  default void startInDoubt(Runnable proved) {}

  /** The link is up; start a transfer or send something. */
  void begin(Conversation conversation);

  /** Whether a frame is to be read at all. */
  default boolean admits(Conversation conversation, Bytes frame) {
    return true;
  }

  /** Sees every event, after the operator. */
  void observe(Conversation conversation, TransferEvent event);

  /** An event of the link has been dealt with, so a transfer may now be stopped or started. */
  default void caughtUp(Conversation conversation) {}

  /** The link is up and no transfer is using it any more. */
  void released(Conversation conversation);

  /** The link is up but cannot be trusted. Any transfer has already been stopped. */
  void disturbed(Conversation conversation, LinkEvent.Disturbed event);

  /** An errand with an end. It outlives each link, so it can carry on after a break. */
  interface Finite extends Errand {
    /** Whether, after the link that has just ended, another one could get further. */
    boolean isUnfinished();

    /** A figure that grows whenever the errand gets further than it has been. */
    long headway();

    /** {@code linkProblem} says why no more could be done, and is empty if that is no surprise. */
    JobResult result(String linkProblem);
  }
}
