package org.hostbin.tnc.builtin;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.primitives.Ints;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Text;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/** A host request split into command name and argument, with methods that build its reply. */
public record CommandText(int channel, String name, String argument) {
  public static final String NOT_WHILE_CONNECTED = "NOT WHILE CONNECTED";
  static final String BAD_CALLSIGN = "INVALID CALLSIGN";

  private static final Pattern PARTS = Pattern.compile("(?is)(@T[23]|@.|JHOST|.?)\\s*(.*)");

  public static CommandText parse(Request request) {
    String line = CharMatcher.anyOf(" \r").trimFrom(request.body().latin1());
    Matcher parts = PARTS.matcher(line);
    checkState(parts.matches());
    return new CommandText(request.channel(), Ascii.toUpperCase(parts.group(1)), parts.group(2));
  }

  public boolean isQuery() {
    return argument.isEmpty();
  }

  /** Text that is not a number reads as 0, as in the firmware. */
  int number() {
    Integer value = Ints.tryParse(argument.replaceFirst("(?s)\\D.*", ""));
    return value == null ? 0 : value;
  }

  /**
   * With no argument, answers {@code current}. Otherwise checks the argument's range and passes it
   * to {@code setter}.
   */
  public Reply queryOrSet(Object current, int min, int max, IntConsumer setter) {
    if (isQuery()) {
      return answer(current);
    } else if (number() < min || number() > max) {
      return refuse("INVALID VALUE: " + number());
    }
    setter.accept(number());
    return done();
  }

  /** The same for an argument that is a callsign or a path. */
  public <T> Reply queryOrSet(
      Object current, Function<String, Optional<T>> parser, Consumer<T> setter) {
    if (isQuery()) {
      return answer(current);
    }
    Optional<T> value = parser.apply(argument);
    value.ifPresent(setter);
    return value.isPresent() ? done() : refuse(BAD_CALLSIGN);
  }

  Reply done() {
    return Reply.done(channel);
  }

  Reply answer(Object text) {
    return Reply.withText(channel, Reply.Code.TEXT, text.toString());
  }

  public Reply refuse(String text) {
    return Reply.withText(channel, Reply.Code.REFUSED, text);
  }

  Reply unknown() {
    boolean extended = name.length() > 1 && name.startsWith("@");
    String letter = Text.printable(name.substring(extended ? 1 : 0, extended ? 2 : 1));
    return refuse("INVALID " + (extended ? "EXTENDED " : "") + "COMMAND: " + letter);
  }
}
