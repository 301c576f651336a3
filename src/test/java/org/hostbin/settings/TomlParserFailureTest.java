package org.hostbin.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import org.junit.jupiter.api.Test;

/** Text on which the TOML library throws instead of listing an error. */
class TomlParserFailureTest {
  @Test
  void refusesABrokenHeaderThatTripsAnAssertionOfTheParser() {
    byte[] text = "[file#]\032list = 'x'\n".getBytes(UTF_8);
    assertThatThrownBy(() -> TomlSection.read("club.toml", new ByteArrayInputStream(text)))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("club.toml");
  }
}
