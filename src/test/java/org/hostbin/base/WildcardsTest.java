package org.hostbin.base;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WildcardsTest {
  @ParameterizedTest
  @CsvSource({
    "*.txt, A.TXT, true", "*.txt, atxt, false", "?, ab, false", "*.*, readme, true",
    "[a]*, [a].txt, true", "[a]*, a.txt, false", "\\E*, \\E1, true", "\u00dc*, u\u0308ber, true",
    "*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*b, aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa, false"
  })
  void onlyStarAndQuestionMarkAreSpecial(String pattern, String name, boolean matches) {
    assertThat(Wildcards.matcher(pattern).test(name)).isEqualTo(matches);
  }
}
