package org.hostbin.tnc.hostmode;

import com.google.common.base.Ascii;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.tnc.hostmode.wire.Reply;

/**
 * The values that a TNC's parameters had before hostbin changed them, to be put back when it
 * leaves. An instance outlasts a lost port, since the TNC may then still have hostbin's values. Use
 * it on the driver's thread.
 */
public final class SavedParameters {
  /** A command that sets a parameter, such as {@code O 7} or {@code @T2 100}. */
  private static final Pattern SETTING = Pattern.compile("(@T[0-9]|[@%#]?[A-Z]) *+[^ ].*");

  /** The answer to a query, less a remark such as the links in use in {@code 10 (0)}. */
  private static final Pattern VALUE = Pattern.compile("([ -'*-~]{1,200}?) *(?:\\(.*)?");

  private final Set<String> unread = new LinkedHashSet<>();
  private final Map<String, String> values = new LinkedHashMap<>();

  /**
   * @param commands all that hostbin may send to set the TNC up
   * @param operatorsCommands those that the operator asked for, whose parameters stay as they are
   *     set
   */
  public SavedParameters(List<String> commands, List<String> operatorsCommands) {
    commands.forEach(command -> parameterOf(command).ifPresent(unread::add));
    operatorsCommands.forEach(this::leaveSet);
  }

  public static SavedParameters none() {
    return new SavedParameters(List.of(), List.of());
  }

  private static Optional<String> parameterOf(String command) {
    String upper = Ascii.toUpperCase(command.strip());
    Matcher setting = SETTING.matcher(upper);
    return setting.matches() && !upper.matches("@T[0-9]")
        ? Optional.of(setting.group(1))
        : Optional.empty();
  }

  /** The operator has given {@code command}, so whatever it sets is not put back. */
  void leaveSet(String command) {
    parameterOf(command)
        .ifPresent(
            parameter -> {
              unread.remove(parameter);
              values.remove(parameter);
            });
  }

  /** Asks for the values that are not known yet. One that the TNC does not tell is not put back. */
  void read(HostModeLine line, Runnable done) {
    AsyncLoop.each(
        List.copyOf(unread).iterator(),
        (parameter, next) ->
            line.command(
                0,
                parameter,
                reply -> {
                  Matcher value = VALUE.matcher(reply.text());
                  if (unread.remove(parameter)
                      && reply.code() == Reply.Code.TEXT
                      && value.matches()) {
                    values.put(parameter, value.group(1));
                  }
                  next.run();
                }),
        done);
  }

  void putBack(HostModeLine line, Runnable done) {
    AsyncLoop.each(
        values.entrySet().stream()
            .map(one -> one.getKey() + " " + one.getValue())
            .toList()
            .iterator(),
        (command, next) -> line.command(0, command, reply -> next.run()),
        done);
  }
}
