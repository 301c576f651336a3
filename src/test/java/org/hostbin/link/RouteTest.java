package org.hostbin.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RouteTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "n0call-0 n0call-5,n0call-6",
        "N0CALL via N0CALL-5 N0CALL-6",
        " N0CALL v N0CALL-05, N0CALL-6"
      })
  void readsPathsAsPeopleTypeThem(String typed) {
    assertThat(Route.parse(typed)).hasToString("N0CALL via N0CALL-5 N0CALL-6");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "TOOLONG", "N0CALL-16", "N0CALL-", "N0/CAL", "N0CALL\rJHOST0", "ıABC"})
  void nothingButACallsignReachesATncCommand(String typed) {
    assertThatThrownBy(() -> Callsign.parse(typed)).hasMessageContaining("is not a callsign");
  }

  @Test
  void refusesANinthDigipeater() {
    assertThatThrownBy(() -> Route.parse("N0CALL A B C D E F G H I"))
        .hasMessageContaining("at most 8");
  }
}
