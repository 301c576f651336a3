package org.hostbin.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.hostbin.bbs.CommandKind;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.Dialects;
import org.hostbin.bbs.LineKind;
import org.hostbin.link.Callsign;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DialectFilesTest {
  @TempDir Path folder;

  private Dialects read(String name, String text, Charset charset)
      throws IOException, SettingsException {
    Files.writeString(folder.resolve(name), text, charset);
    return DialectFiles.with(folder).get();
  }

  @Test
  void everyFileInTheSourceIsBundledAndSaysWhatWasRunOrRead() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("dialects"))) {
      assertThat(files.map(MoreFiles::getNameWithoutExtension))
          .containsExactlyInAnyOrderElementsOf(DialectFiles.BUNDLED);
    }
    for (String name : DialectFiles.BUNDLED) {
      assertThat(Files.readString(Path.of("dialects", name + ".toml")))
          .containsPattern("(?im)^#.*\\b(run|read)\\b");
      assertThat(DialectFiles.ONLY_BUNDLED.get().named(name).description()).isNotBlank();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1"})
  void aFileWithABundledNameAddsToThatDialect(String charset) throws Exception {
    Dialect fbb =
        read(
                "FBB.toml",
                "Errors = ['Zugriff verwehrt für .*']\r\n[FILES]\r\nlist = 'LIST'\r\n",
                Charset.forName(charset))
            .named("fbb");
    assertThat(fbb.lines(LineKind.ERROR).matches("Zugriff verwehrt für N0CALL")).isTrue();
    assertThat(fbb.lines(LineKind.ERROR).matches("File does not exist.")).isTrue();
    assertThat(fbb.command(CommandKind.LIST, Map.of())).contains("LIST");
    assertThat(fbb.command(CommandKind.DOWNLOAD, Map.of("name", "a"))).contains("BGET a");
  }

  @Test
  void aVariantUnderItsOwnNameIsNotTakenForEveryStationOfItsParent() throws Exception {
    Dialect club = read("club.toml", "extends = 'fbb'", UTF_8).named("club");
    assertThat(club.lines(LineKind.RECOGNISE).isEmpty()).isTrue();
    assertThat(club.files().enter()).containsExactly("D");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      prompts = ['a',\\n'(b']              | line 3 | is no pattern
      prompts = ['(?=a)b']                | line 2 | is no pattern
      prompts = ['(?P<who>a)']            | line 2 | there are only call
      prompts = ['((a{900}){900}){900}']  | line 2 | repeats too much
      prompts = ["\\bBBS>"]                | line 2 | in single quotes
      promts = ['a']                      | line 2 | promts
      extends = 'none'                    | line 2 | there is no dialect 'none'
      [files]\\nlist = 'DIR {dir}'         | line 3 | the placeholders are
      [files]\\nprotocol = 'kermit'        | line 3 | use bin or yapp
      [[pagers]]\\npatterns = ['a']        | line 3 | needs both
      [[demands]]\\npatterns = ['a']\\nsetting = 'password'\\nanswer = 'PW {value}' | line 5 | whole password
      """)
  void aMistakeIsReportedWithItsLine(String text, String line, String cause) {
    assertThatThrownBy(() -> read("club.toml", "# A comment\n" + text.replace("\\n", "\n"), UTF_8))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("club.toml", line, cause);
  }

  /** A matcher that backtracks would not finish this within the age of the earth. */
  @Test
  void noTextMakesAPatternSlow() throws Exception {
    Dialect club = read("club.toml", "prompts = ['(a*)*(a|aa)+(.*a){20}>']", UTF_8).named("club");
    assertThat(club.lines(LineKind.PROMPT).matches("a".repeat(1000))).isFalse();
  }

  @Test
  void aStationsTableHoldsItsPathDialectAndAnswers() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("config.toml"),
            """
        [stations.n0bbs]
        via = "N0CALL-5"
        through = ["n0node/2", "N0NODE-7"]
        dialect = "FBB"
        Home_BBS = "N0BBS"
        password = "abcde"
        """);
    Config config = Config.read(file, new UserFolders(Map.of(), "Linux"));
    StationAccess access = config.peer(Callsign.tryParse("N0BBS-8"), ChatMode.AUTO).access();
    assertThat(access.via()).map(Object::toString).containsExactly("N0CALL-5");
    assertThat(access.through()).map(Object::toString).containsExactly("N0NODE/2", "N0NODE-7");
    assertThat(access.dialect()).contains("fbb");
    assertThat(access.login().get("home-bbs")).contains("N0BBS");
    assertThat(config.toString()).doesNotContain("abcde");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "password = abcde",
        "password = 'abcde",
        "password = ['abcde']",
        "password = \"abcde\\n\"",
        "pasword = 'abcde'",
        "password = 'abcde'\npassword = 'abcde'"
      })
  void noErrorQuotesThePassword(String line) throws IOException {
    Path file = Files.writeString(folder.resolve("config.toml"), "[stations.N0BBS]\n" + line);
    assertThatThrownBy(() -> Config.read(file, new UserFolders(Map.of(), "Linux")))
        .hasMessageContaining("line")
        .hasMessageNotContaining("abcde");
  }

  @ParameterizedTest
  @ValueSource(strings = {"password", "agw-password"})
  void theAdviceForAPasswordNamesItsKey(String key) throws IOException {
    Path file = Files.writeString(folder.resolve("config.toml"), "[tnc]\n" + key + " = abcde");
    assertThatThrownBy(() -> Config.read(file, new UserFolders(Map.of(), "Linux")))
        .hasMessageContaining("Write it as " + key + " = 'text'")
        .hasMessageNotContaining("abcde");
  }
}
