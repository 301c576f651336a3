package org.hostbin.settings;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.Optional;

/**
 * What TNCs, Dire Wolf, LinBPQ and Linux's AX.25 tools call our keys. Those names are not accepted
 * in place of ours, because the programs count the same timer in different units.
 */
public final class OtherNames {
  /**
   * One of our keys.
   *
   * @param example a typical value, as it is written after a flag
   * @param otherNames in small letters and without hyphens
   */
  public record Key(String name, String example, List<String> otherNames) {}

  private static final List<Key> KEYS =
      List.of(
          key("frame-bytes", "128", "paclen", "paclength", "packetlength", "n1", "mtu"),
          key("window", "4", "maxframe", "maxframes", "emaxframe", "windowsize"),
          key("retry-time", "4s", "frack", "fracktime", "t1"),
          key("acknowledge-delay", "1s", "resptime", "t2"),
          key("idle-check", "3min", "check", "t3"),
          key("tx-delay", "300ms", "txdelay", "txd"),
          key("slot-time", "100ms", "slottime", "slot"),
          key("persistence", "63", "persist", "ppersist", "ppersistence"),
          key("tries", "10", "retry", "retries", "n2"),
          key("bitrate", "1200", "hbaud", "modem", "radiobaud"),
          key("baud", "9600", "tbaud", "abaud", "speed", "serialspeed"),
          key("radio-port", "1", "channel", "kisschannel", "portnum"),
          key("max-channels", "4", "users", "maxusers", "streams"),
          key("ax25", "2.0", "v20", "maxv22", "ax25l2v2"),
          key("mycall", "N0CALL-1", "call", "callsign", "mycallsign", "nodecall", "portcall"),
          key("port", "/dev/ttyUSB0", "comport", "device", "serial", "serialport", "tty"),
          key("port", "tcp://localhost:8001", "kissport", "host", "ipaddr", "tcpport"),
          key("dir", "inbox", "directory", "folder", "downloads", "inbox"),
          key("greeting", "Hello", "ctext"),
          key("via", "N0CALL-5", "digi", "digis", "digipeater", "digipeaters", "path"));

  private OtherNames() {}

  private static Key key(String name, String example, String... otherNames) {
    return new Key(name, example, List.of(otherNames));
  }

  /** Letter case, hyphens and underscores do not matter. */
  public static Optional<Key> find(String written) {
    String name = CharMatcher.anyOf("-_").removeFrom(Ascii.toLowerCase(written));
    return KEYS.stream().filter(key -> key.otherNames().contains(name)).findFirst();
  }
}
