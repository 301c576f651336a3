package org.hostbin.bbs;

import com.google.common.base.Ascii;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** Reads what a BBS or node says, to tell when it is ready for a command and what it answered. */
public final class PromptReader {
  /** A prompt, F6FBB awaiting a description or a header, or either side of XMODEM. */
  private static final Pattern READY =
      Pattern.compile(
          "(?s).*(?:>|characters :|Ready to receive .* protocol\\.|(?:XMODEM|Start your \\S+) download[^\\r]*"
              + "|[\\r\\n](?:CK?)+|\\x15)\\s*");

  /** A BBS's system identifier, or the words with which F6FBB starts a transfer. */
  private static final Pattern BBS_SIGN =
      Pattern.compile("^\\[[^\\]]+-[^\\]]*\\$\\]|Ready to (?:send|receive) .* AUTOBIN protocol\\.");

  private static final Pattern NODE_CONNECTED = Pattern.compile("(?i)\\bconnected to |link made");

  private static final int RECENT_BYTES = 160;
  private static final int MAX_ANSWER_BYTES = 320;

  private String recent = "";
  private String answer = "";

  /** Whether a line shows that the peer is a BBS, which takes every line for a command. */
  public static boolean identifiesBbs(Bytes line) {
    return BBS_SIGN.matcher(line.latin1()).find();
  }

  public void add(Bytes text) {
    answer = Ascii.truncate(answer + text.latin1(), MAX_ANSWER_BYTES, "");
    recent = recent.substring(Math.max(0, recent.length() - RECENT_BYTES)) + text.latin1();
  }

  /** What follows is the answer to a new command. */
  public void commandSent() {
    answer = "";
    forgetPrompt();
  }

  /** A prompt that has been seen no longer counts, because something has followed it. */
  public void forgetPrompt() {
    recent = "";
  }

  /** Whether the text so far ends in a way that asks for a command or a transfer. */
  public boolean seemsReady() {
    return READY.matcher(recent).matches();
  }

  /** Whether a node has just said that it has connected us on to another station. */
  public boolean reportsConnection() {
    return NODE_CONNECTED.matcher(recent).find();
  }

  /** A peer that shows its command prompt is not waiting for a transfer to start. */
  public boolean endsInPrompt() {
    return recent.strip().endsWith(">");
  }

  /** The start of what the peer has said since the last command, without its prompt. */
  public String answer() {
    String words = answer.replaceFirst("[^\\r\\n]*>\\s*\\z", "").replaceAll("\\s+", " ").strip();
    return Text.decode(Bytes.ofLatin1(words));
  }

  /** The C or NAK with which an XMODEM receiver has ended its answer, or nothing. */
  public Bytes xmodemRequest() {
    return Bytes.ofLatin1(recent.replaceFirst("(?s).*?((?<=[\\r\\nC]|CK)CK?|\\x15|)\\z", "$1"));
  }
}
