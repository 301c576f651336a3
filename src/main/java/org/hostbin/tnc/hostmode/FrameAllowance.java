package org.hostbin.tnc.hostmode;

import org.hostbin.tnc.TncInfo;

/**
 * Decides how many more frames may be written to a channel.
 *
 * <p>The firmware starts a burst with whatever is queued at the moment the last one is
 * acknowledged, so it needs two windows queued to send a full one. Its memory is shared by all
 * channels and must never run out: the TNC then hangs or restarts. It refuses data too late to
 * prevent that, so refusals cannot serve as flow control.
 */
final class FrameAllowance {

  private final int queueDepth;
  private final int frameCost;
  private final int reserve;

  FrameAllowance(TncProfile profile, TncInfo info) {
    queueDepth = queueDepth(info);
    frameCost = profile.buffers().perFrame();
    reserve = profile.buffers().reserve();
  }

  static int queueDepth(TncInfo info) {
    return 2 * info.window();
  }

  /**
   * The allowance by queue depth alone, which is all there is if the TNC cannot report its free
   * memory.
   */
  int allowance(int ownFrames) {
    return queueDepth - ownFrames;
  }

  /**
   * The allowance when the TNC's free memory is shared equally among the sending channels.
   *
   * @param ownFrames frames of this channel in the TNC
   * @param allFrames frames of all channels in the TNC
   * @param senders channels with something to send, this one included
   */
  int allowance(int ownFrames, int allFrames, int senders, int freeBuffers) {
    // A frame is copied while it is transmitted, so each will need its cost a second time.
    int spare = freeBuffers - allFrames * frameCost;
    int affordable = Math.floorDiv(spare - reserve, 2 * frameCost);
    int share = Math.max(1, (allFrames + affordable) / senders);
    int allowed = Math.min(affordable, Math.min(queueDepth, share) - ownFrames);
    // A channel with nothing queued may use half the reserve for one frame, so that other channels'
    // queues cannot block it completely.
    boolean needsOneFrame = ownFrames == 0 && spare - 2 * frameCost >= reserve / 2;
    return Math.max(allowed, needsOneFrame ? 1 : 0);
  }
}
