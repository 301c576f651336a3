package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hostbin.data.Bytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SafeNamesTest {
  @ParameterizedTest(name = "name {index}")
  @CsvSource({
    "../../etc/passwd, passwd",
    "/etc/passwd, passwd",
    "A:\\TREMEX\\VIRUS.TXT, VIRUS.TXT",
    "C:NINE.BIN, NINE.BIN",
    ".., fallback",
    "dir/, fallback",
    "'', fallback",
    ".hostbin, _hostbin",
    "-rf, _rf",
    "nul.txt, _nul.txt",
    "'COM1 .tar.gz', _COM1 .tar.gz",
    "console.txt, console.txt",
    "'file.txt. . ', file.txt",
    "ab:stream*?.txt, ab_stream__.txt",
    "'a\033[2J\nb', a_[2J_b",
    "gpj.\u202eexe, gpj._exe",
    "Größe #1.txt, Größe #1.txt"
  })
  void aNameFromTheAirBecomesOnePlainName(String offered, String safe) {
    assertThat(SafeNames.of(offered, "fallback")).isEqualTo(safe);
  }

  @Property(tries = 500, seed = "1")
  void whateverIsOfferedTheNameIsValidOnWindowsAndStaysInItsFolder(@ForAll String offered) {
    String safe = SafeNames.of(offered.repeat(3), "fallback");
    assertThat(Bytes.ofUtf8(safe).size()).isBetween(1, 201);
    assertThat(WINDOWS.resolve(safe).normalize().getParent()).hasToString("C:\\in");
    assertThat(safe).doesNotStartWith(".").doesNotContain("/");
  }

  private static final Path WINDOWS =
      Jimfs.newFileSystem(Configuration.windows()).getPath("C:\\in");
}
