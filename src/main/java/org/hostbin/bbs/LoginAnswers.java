package org.hostbin.bbs;

import com.google.common.collect.Sets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hostbin.data.Bytes;

/** Answers one station's questions at login, from the operator's settings for that station. */
public final class LoginAnswers {
  /** What to do about a question. */
  public sealed interface Reply {}

  /** {@code isSecret}: the line is the password, or is made from it. */
  public record Send(String line, boolean isSecret) implements Reply {
    @Override
    public String toString() {
      return "an answer";
    }
  }

  /** {@code operatorCan}: it is asked at every login, so a queued command may be its answer. */
  public record Cannot(String problem, boolean operatorCan) implements Reply {}

  private final String station;
  private final Login login;
  private final boolean isOnTheAir;
  private final Set<Question> answered = Sets.newIdentityHashSet();
  private boolean gavePassword;

  public LoginAnswers(String station, Login login, boolean isOnTheAir) {
    this.station = station;
    this.login = login;
    this.isOnTheAir = isOnTheAir;
  }

  /** Whether the operator has given answers, and so expects questions. */
  public boolean areExpected() {
    return Login.SETTINGS.stream()
        .filter(setting -> !isOnTheAir || !Login.ONLY_ON_TELNET.contains(setting))
        .anyMatch(setting -> login.get(setting).isPresent());
  }

  public boolean gavePassword() {
    return gavePassword;
  }

  /** Each question is answered once, since every answer to a challenge gives letters away. */
  public Reply replyTo(Cue.Asked asked) {
    Optional<String> setting = asked.question().setting();
    String words = "'" + asked.match().line() + "'";
    boolean wantsPassword = setting.equals(Optional.of(Login.PASSWORD));
    if (answered.contains(asked.question())
        || (gavePassword && (wantsPassword || setting.equals(Optional.of(Login.USER))))) {
      String what = gavePassword ? "login" : setting.orElse("answer");
      return new Cannot(
          "%s did not accept our %s, and asks %s".formatted(station, what, words), false);
    } else if (setting.isEmpty()) {
      answered.add(asked.question());
      return new Send(asked.question().answer(), false);
    }
    boolean isChallenge = Login.isChallenge(asked.match());
    Optional<String> value =
        wantsPassword && !isChallenge ? wholePassword() : login.get(setting.get());
    if (value.isEmpty()) {
      return new Cannot(
          station + " asks " + words + adviceFor(setting.get()),
          !isChallenge && (wantsPassword || setting.get().equals(Login.USER)));
    } else if (wantsPassword && !isChallenge && isOnTheAir) {
      return new Cannot(
          "%s asks %s, and hostbin never sends a whole password by radio".formatted(station, words),
          true);
    }
    Optional<String> line = wantsPassword ? Login.answer(asked.match(), value.get()) : value;
    if (line.isEmpty()) {
      return new Cannot(
          "%s asks %s, but the password in the settings is too short for that"
              .formatted(station, words),
          false);
    }
    answered.add(asked.question());
    gavePassword |= wantsPassword;
    return new Send(filled(asked.question(), line.get()), wantsPassword);
  }

  private static String filled(Question question, String value) {
    return Dialect.fill(question.answer(), Map.of("value", value));
  }

  private Optional<String> wholePassword() {
    return login.get(Login.TELNET_PASSWORD).or(() -> login.get(Login.PASSWORD));
  }

  private String adviceFor(String setting) {
    return ". Set '%s' under [stations.%s] in the settings".formatted(setting, station);
  }

  /** The command that a BBS has demanded, unless its setting is missing or it has been given. */
  public Optional<String> commandFor(Question demand) {
    return demand
        .setting()
        .map(login::get)
        .orElse(Optional.of(""))
        .filter(any -> answered.add(demand))
        .map(value -> filled(demand, value));
  }

  /** To be appended to the words of a demand that could not be met. */
  public String adviceFor(Question demand) {
    return demand.setting().filter(key -> login.get(key).isEmpty()).map(this::adviceFor).orElse("");
  }

  /** The user and the password, once, for a socket that expects them without asking. */
  public List<Send> unasked() {
    Optional<String> user = login.get(Login.USER);
    if (isOnTheAir || gavePassword || user.isEmpty() || wholePassword().isEmpty()) {
      return List.of();
    }
    gavePassword = true;
    return List.of(new Send(user.get(), false), new Send(wholePassword().get(), true));
  }

  /** Some programs echo what they are sent, even the password. */
  public Bytes hidePassword(Bytes text) {
    return wholePassword()
        .filter(any -> gavePassword)
        .map(word -> Bytes.ofLatin1(text.latin1().replace(Bytes.ofUtf8(word).latin1(), "***")))
        .orElse(text);
  }
}
