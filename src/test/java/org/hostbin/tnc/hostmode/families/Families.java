package org.hostbin.tnc.hostmode.families;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.testing.Content;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/** The imitations, by the name of the profile that is meant for each. */
final class Families {
  private static final String ENTRY = "\033JHOST1\r";

  private Families() {}

  static ImitatedTnc of(String profile) {
    return switch (profile) {
      case "wa8ded" -> new Wa8ded();
      case "thefirmware" -> new TheFirmware("TF2.7b 05Oct96 Copyright (C) by NORD><LINK e.V.", 10);
      case "tfkiss" -> new TheFirmware("TF2.7b/Linux 05Oct96 Copyright (C) by NORD><LINK e.V.", 50);
      case "scs-tracker" ->
          new TheFirmware("DSPTNC Firmware V.1.3a, (C) 2005-2010 SCS GmbH & Co.", 10);
      case "scs-ptc" -> new ScsPtc();
      case "linbpq" -> new BpqNode();
      case "axloratnc" -> new AxLoraTnc();
      case "xrouter", "generic" -> new MinimalTnc();
      default -> throw new IllegalArgumentException(profile);
    };
  }

  private static final class TheFirmware extends ImitatedTnc {
    private final String version;
    private final int channels;

    TheFirmware(String version, int channels) {
      super(ENTRY, false);
      this.version = version;
      this.channels = channels;
    }

    @Override
    TncModel model() {
      return new TncModel(channels, 800, true, true, true);
    }

    @Override
    String version() {
      return version;
    }
  }

  /** Four channels with settings of their own, no extended poll, F in seconds, V as a number. */
  private static final class Wa8ded extends ImitatedTnc {
    Wa8ded() {
      super(ENTRY, false);
    }

    @Override
    TncModel model() {
      return new TncModel(4, 800, false, false, true, true);
    }

    @Override
    String version() {
      return "2";
    }

    @Override
    void handle(Request request, String command, Consumer<Reply> answer) {
      if (command.equals("F")) {
        ask(request, f -> answer.accept(text(request, "" + f.number().orElseThrow() / 50)));
      } else if (command.startsWith("F ") && !command.matches("F ([1-9]|1[0-5])")) {
        answer.accept(refusal(request, "INVALID VALUE"));
      } else {
        ask(request, answer);
      }
    }
  }

  /** Nothing is known of XRouter's commands, so this one knows only those a link needs. */
  private static final class MinimalTnc extends ImitatedTnc {
    MinimalTnc() {
      super(ENTRY, false);
    }

    @Override
    TncModel model() {
      return new TncModel(4, 8192, false, false, true);
    }

    @Override
    String version() {
      return "";
    }

    @Override
    void handle(Request request, String command, Consumer<Reply> answer) {
      if (command.matches("V|@B|O|F|Y")) {
        answer.accept(refusal(request, "INVALID COMMAND"));
      } else {
        ask(request, answer);
      }
    }
  }

  /** A small memory, a timeout in 10 ms, and a warning in place of a long frame. */
  private static final class AxLoraTnc extends ImitatedTnc {
    /** A LoRa packet less addresses with eight digipeaters, control, PID and FCS. */
    private static final int MAX_DATA_BYTES = 255 - 74;

    AxLoraTnc() {
      super("\030" + ENTRY, false);
    }

    @Override
    TncModel model() {
      return new TncModel(8, 300, true, false, true);
    }

    @Override
    String version() {
      return "AXLoRaTNC WA8DED";
    }

    @Override
    void handle(Request request, String command, Consumer<Reply> answer) {
      if (!request.isCommand() && request.body().size() > MAX_DATA_BYTES) {
        violations.add("a frame too long for LoRa");
        ask(Request.data(request.channel(), Content.text("frame too large\r")), answer);
      } else if (command.equals("F")) {
        ask(request, f -> answer.accept(text(request, "" + f.number().orElseThrow() * 2)));
      } else if (command.startsWith("F ")) {
        ask(request.channel(), "F " + Integer.parseInt(command.substring(2)) / 2, answer);
      } else {
        ask(request, answer);
      }
    }
  }

  /** CRC mode, milliseconds, a PACTOR channel, service channels, a banner, a silent exit. */
  static final class ScsPtc extends ImitatedTnc {
    private static final Pattern TIMER = Pattern.compile("(T|W|F|@T2|@T3) (\\d+)");
    private static final Pattern CALL_ON_PORT = Pattern.compile("C ([12]):(.*)");

    /** The port of each call that named one. */
    final List<Integer> radioPorts = new ArrayList<>();

    private boolean bannerSent;

    ScsPtc() {
      super("JHOST4\r", true);
    }

    @Override
    TncModel model() {
      return new TncModel(31, 8192, true, false, true, true);
    }

    @Override
    String version() {
      return "PTC-IIIusb Version 4.1";
    }

    @Override
    void handle(Request request, String command, Consumer<Reply> answer) {
      Matcher timer = TIMER.matcher(command);
      if (timer.matches()) {
        int step = timer.group(1).equals("F") ? 20 : 10;
        String value = " " + Integer.parseInt(timer.group(2)) / step;
        ask(request.channel(), timer.group(1) + value, answer);
      } else if (command.equals("F")) {
        ask(request, f -> answer.accept(text(request, "" + f.number().orElseThrow() * 20)));
      } else if (request.channel() == 255 && command.equals("G")) {
        String extra = (bannerSent ? "" : "\1") + "\377";
        ask(request, listed -> answer.accept(text(request, listed.body().latin1() + extra)));
      } else if (request.channel() == 0 && command.equals("G") && !bannerSent) {
        bannerSent = true;
        answer.accept(new Reply(0, Reply.Code.DATA, Content.text("*** SCS PTC-IIIusb ***\r")));
      } else if (!command.equals("JHOST0")) {
        if (request.channel() == 254 || (request.channel() == 4 && command.startsWith("C "))) {
          violations.add(command + " on channel " + request.channel());
        }
        Matcher call = CALL_ON_PORT.matcher(command);
        if (call.matches()) {
          radioPorts.add(Integer.valueOf(call.group(1)));
          ask(request.channel(), "C " + call.group(2), answer);
        } else {
          ask(request, answer);
        }
      }
    }
  }
}
