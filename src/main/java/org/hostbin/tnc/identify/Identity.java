package org.hostbin.tnc.identify;

import java.util.List;
import java.util.Optional;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.agw.AgwProbe;

/** What is on a port. Any text in it came from the port, so it is not safe to show as it is. */
public sealed interface Identity {
  /** A TNC that has answered in host mode; {@code crc} if that was SCS's CRC host mode. */
  record HostMode(TncInfo info, boolean crc) implements Identity {}

  /** An AGWPE server; {@code server} is empty if it was too slow to describe itself. */
  record Agwpe(Optional<AgwProbe.Server> server) implements Identity {}

  /**
   * A KISS modem.
   *
   * @param frames how many AX.25 frames it delivered; 0 if it was known by Dire Wolf's prompt
   * @param stations the first few of their senders
   */
  record Kiss(int frames, List<Callsign> stations) implements Identity {}

  /** Not a byte came: a KISS modem on a quiet channel, a TNC that is off, or the wrong speed. */
  record Silent() implements Identity {}

  /** A TNC with TAPR's {@code cmd:} prompt and no WA8DED host mode. Most such TNCs have KISS. */
  record CommandPrompt() implements Identity {}

  /** Something else, or a TNC at the wrong speed. {@code text} is how its output began. */
  record Unknown(String text) implements Identity {}

  /** The port was lost, or a TNC entered host mode and then could not be queried. */
  record Failed(String message, boolean isPortLost) implements Identity {}
}
