package org.hostbin.tnc.builtin;

import java.util.List;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;

/** Describes frames for channel 0, as in {@code fm A to B via C* ctl I01^ pid F0}. */
public final class FrameMonitor {
  private FrameMonitor() {}

  /**
   * Whether to monitor {@code frame}. {@code mode} holds the letters of the {@code M} command: I
   * for I frames, S for other control frames, C to monitor even while a link is up. UI frames are
   * always shown, as by the build of TheFirmware that the tests' recordings come from.
   */
  public static boolean shows(String mode, Frame frame, boolean anyLinkUp) {
    FrameType type = frame.control().type();
    return type == FrameType.UI
        || (mode.contains(type == FrameType.I ? "I" : "S") && (!anyLinkUp || mode.contains("C")));
  }

  static String header(Frame frame) {
    StringBuilder header = new StringBuilder("fm " + frame.source());
    header.append(" to ").append(frame.route().destination());
    List<Callsign> via = frame.route().via();
    for (int i = 0; i < via.size(); i++) {
      header.append(i == 0 ? " via " : " ").append(via.get(i));
      header.append(i == frame.repeated() - 1 ? "*" : "");
    }
    ControlField control = frame.control();
    header.append(" ctl ").append(name(control));
    header.append((frame.isCommand() ? "^+" : "v-").charAt(control.pollFinal() ? 1 : 0));
    return header + (control.hasPid() ? " pid %02X".formatted(frame.pid()) : "");
  }

  private static String name(ControlField control) {
    return switch (control.type()) {
      case I -> "I" + control.nr() + (control.extended() ? "/" : "") + control.ns();
      case RR, RNR, REJ, SREJ -> control.type().name() + control.nr();
      case UNKNOWN -> "?%02XH".formatted(control.bits());
      case SABM, SABME, DISC, DM, UA, FRMR, UI, XID, TEST -> control.type().name();
    };
  }
}
