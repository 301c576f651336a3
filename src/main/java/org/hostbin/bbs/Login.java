package org.hostbin.bbs;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Ints;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The operator's answers to what one station asks at login. It never shows its password. */
public final class Login {
  public static final String PASSWORD = "password";
  public static final String USER = "user";

  /** The settings that a dialect's questions can ask for. */
  public static final List<String> ASKED =
      List.of("name", "home-bbs", "qth", "zip", USER, PASSWORD);

  /** For a BBS whose telnet port has another password than its challenges. */
  static final String TELNET_PASSWORD = "telnet-password";

  public static final List<String> SETTINGS =
      Stream.concat(ASKED.stream(), Stream.of(TELNET_PASSWORD)).toList();

  static final List<String> ONLY_ON_TELNET = List.of(USER, TELNET_PASSWORD);
  public static final Login NONE = new Login(Map.of());

  private static final int MAX_ANSWER_LENGTH = 255;

  private final Map<String, String> answers;

  private Login(Map<String, String> answers) {
    this.answers = Map.copyOf(answers);
  }

  /** Throws {@link IllegalArgumentException} with a message that does not repeat the answer. */
  public Login with(String setting, String answer) {
    checkArgument(
        SETTINGS.contains(setting), "'%s' is not one of %s", setting, String.join(", ", SETTINGS));
    checkArgument(
        !answer.isEmpty()
            && answer.length() <= MAX_ANSWER_LENGTH
            && CharMatcher.javaIsoControl().matchesNoneOf(answer),
        "it must be one line of 1 to %s characters",
        MAX_ANSWER_LENGTH);
    return new Login(Map.of(setting, answer)).or(this);
  }

  /** These answers, and those of {@code fallback} to the remaining questions. */
  public Login or(Login fallback) {
    Map<String, String> all = new HashMap<>(fallback.answers);
    all.putAll(answers);
    return new Login(all);
  }

  public Optional<String> get(String setting) {
    return Optional.ofNullable(answers.get(setting));
  }

  /** Whether the question can be answered without giving the whole password away. */
  static boolean isChallenge(LinePatterns.Match question) {
    return question.group("md5").or(() -> question.group("positions")).isPresent();
  }

  /**
   * The answer to a password question: an MD5 sum, some of its letters, or the password itself.
   * Empty if a letter beyond its end is asked for.
   */
  @SuppressWarnings("deprecation") // The BBS chooses MD5.
  static Optional<String> answer(LinePatterns.Match question, String password) {
    Optional<String> challenge = question.group("md5");
    Optional<String> positions = question.group("positions");
    if (challenge.isPresent()) {
      return Optional.of(
          Hashing.md5().hashString(challenge.get() + password, StandardCharsets.UTF_8).toString());
    } else if (positions.isEmpty()) {
      return Optional.of(password);
    }
    StringBuilder letters = new StringBuilder();
    for (String number : Splitter.onPattern("\\D+").omitEmptyStrings().split(positions.get())) {
      Integer position = Ints.tryParse(number);
      if (position == null || position < 1 || position > password.length()) {
        return Optional.empty();
      }
      letters.append(password.charAt(position - 1));
    }
    return Optional.of(letters.toString());
  }

  @Override
  public String toString() {
    return "Login" + new TreeSet<>(answers.keySet());
  }
}
