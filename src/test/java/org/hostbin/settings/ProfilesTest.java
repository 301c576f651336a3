package org.hostbin.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.SerialLine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilesTest {
  @TempDir Path dir;

  private Profile own(String text) throws IOException, SettingsException {
    return Profiles.load(Files.writeString(dir.resolve("own.toml"), text).toString());
  }

  @Test
  void everyProfileFileIsBundledAndSaysWhetherItWasRun() throws SettingsException {
    assertThat(new File("tnc-profiles").list())
        .containsExactlyInAnyOrderElementsOf(
            Lists.transform(Profiles.BUNDLED, name -> name + ".toml"));
    for (String name : Profiles.BUNDLED) {
      assertThat(Profiles.load(Ascii.toUpperCase(name)).tested())
          .matches("run against .*|written from .*not run.*");
    }
  }

  @Test
  void anOwnProfileTakesWhatItLeavesOutFromGeneric() throws Exception {
    TncProfile profile = own("FRAME_BYTES = 128\nextended-poll = false\n").tnc();
    assertThat(profile.frameBytes()).isEqualTo(128);
    assertThat(profile.extendedPoll()).isFalse();
    assertThat(profile.entry().hex()).isEqualTo("11 18 1b 4a 48 4f 53 54 31 0d");
    assertThat(profile.setup()).isEmpty();
  }

  @Test
  void anOwnProfileExtendsABundledOne() throws Exception {
    Profile profile = own("extends = 'SCS-Tracker'\nwindow = 3\nsetup = '%B 300'\nrts = false");
    assertThat(profile.serial()).isEqualTo(new SerialLine(38_400, true, false, false));
    assertThat(profile.tnc().setup()).containsExactly("O 3", "@T2 100", "%B 300");
    assertThat(profile.tested()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "wa8ded, T 25;F 4;@T3 18000",
    "tfkiss, T 25;F 200;@T3 18000",
    "scs-ptc, T 250;F 4000;@T3 180000",
    "axloratnc, T 25;F 400;@T3 18000"
  })
  void timesAreConvertedToTheUnitsOfTheTnc(String base, String commands) throws Exception {
    String times = "tx-delay = '0,25 s'\nretry-time = '4000MS'\nidle-check = '3 min'";
    assertThat(own("extends = '" + base + "'\n" + times).tnc().setup())
        .containsSubsequence(commands.split(";"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "frame-bytes = 300 | 'frame-bytes' must be a whole number from 16 to 256",
        "tx-delay = 30 | 'tx-delay' is wrong: '30' is not a time with its unit",
        "retry-time = '20 s' | 'retry-time' must be from 1 s to 15 s for this TNC, not 20 s",
        "txdelay = '1 s' | 'txdelay' is not a known key; hostbin's name for it is 'tx-delay'",
        "extends = 'other.toml' | 'other.toml' is not one of generic, kiss",
        "mode = '6pack' | '6pack' is not one of wa8ded, crc, kiss, agw",
        "quirks = ['slow'] | 'slow' is not one of called-timer-unset",
        "entry = '' | 'entry' may be empty only for a KISS modem",
        "call = 'C' | it must contain {call}",
        "units.tx-delay.stp = '1 ms' | the nearest is 'step'",
        "units.tx-delay.step = '0 ms' | at least 1 ms",
        "no-call-channels = [0] | '0' is not the number of a link channel"
      })
  void anErrorNamesTheLineAndKey(String line, String message) {
    assertThatThrownBy(() -> own("\n" + line))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("own.toml, line 2: ")
        .hasMessageContaining(message);
  }

  @Test
  void aFlagWinsOverTheSettingsAndThoseOverTheProfile() throws Exception {
    Path file = Files.writeString(dir.resolve("c.toml"), "[tnc]\nwindow = 2\nradio-port = 1\n");
    ProfileChanges settings = Config.read(file, new UserFolders(Map.of(), "Linux")).tnc();
    Profile profile = Profiles.load("kiss", settings.with("--set", "Radio_Port", "3"));
    assertThat(profile.tnc().setup()).startsWith("O 2");
    assertThat(profile.kiss().orElseThrow().radioPort()).isEqualTo(3);
    assertThatThrownBy(() -> Profiles.load("kiss", settings.with("--set", "windw", "\"3\\")))
        .hasMessage("--set: 'windw' is not a known key; the nearest is 'window'");
  }

  @Test
  void aChangeOfModeBringsItsOwnEntryStringAndEscapesWorkInAnyQuotes() throws Exception {
    assertThat(own("mode = 'crc'").tnc().entry().latin1()).endsWith("JHOST4\r");
    assertThat(own("mode = 'kiss'").kiss().orElseThrow().entry()).isEqualTo(Bytes.EMPTY);
    KissSettings kiss =
        own("extends = 'kiss'\nentry = 'A\\r\\\\'\nexit = '\\u00C0\\u00ff'").kiss().orElseThrow();
    assertThat(kiss.entry().concat(kiss.exit()).hex()).isEqualTo("41 0d 5c c0 ff");
  }

  @Test
  void aSimulationConvertsTheTimesOfAnyProfileForTheBuiltInTnc() throws Exception {
    own("extends = 'scs-ptc'\ntx-delay = '200 ms'\nframe-bytes = 64");
    TncProfile profile = Profiles.forBuiltInTnc(dir.resolve("own.toml").toString());
    assertThat(profile.crc()).isFalse();
    assertThat(profile.frameBytes()).isEqualTo(64);
    assertThat(profile.setup()).containsExactly("T 20");
  }
}
