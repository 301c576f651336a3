package org.hostbin.tnc.hostmode.families;

import static org.assertj.core.api.Assertions.assertThat;

import org.hostbin.testing.Air;
import org.hostbin.testing.TestStation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScsRadioPortTest {
  @ParameterizedTest
  @CsvSource({"0, N0CALL-2, []", "2, N0CALL-2, [2]", "1, N0CALL-2 via N0CALL-5, [1]"})
  void thePortStandsBeforeTheCallsignIfOneIsSet(int port, String route, String named) {
    Air air = new Air();
    air.station("N0CALL-2").attach();
    air.station("N0CALL-5").attach();
    Families.ScsPtc controller = new Families.ScsPtc();
    TestStation station = air.station("N0CALL-1", controller.model());
    controller.install(station, air);
    station.profile = TestStation.profile("scs-ptc", "radio-port=" + port);
    air.runUntil(station.attach().call(route)::isConnected);
    assertThat(controller.radioPorts).hasToString(named);
  }
}
