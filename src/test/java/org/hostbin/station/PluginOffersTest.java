package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.link.LinkEvent;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.settings.StationSettings;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.Plugin;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PluginOffersTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private final FakeLink link = new FakeLink(clock);
  private final TestHost host = new TestHost(clock);
  private final List<FileOffer> offers = new ArrayList<>();
  private final List<FileOffer> withdrawn = new ArrayList<>();

  private void connect(boolean asksFirst, Consumer<FileOffer> answer) {
    Listener listener =
        new Listener() {
          @Override
          public void offered(Connection connection, FileOffer offer) {
            offers.add(offer);
            answer.accept(offer);
          }

          @Override
          public void withdrawn(Connection connection, FileOffer offer) {
            withdrawn.add(offer);
          }
        };
    StationSettings settings = host.settings().withProtocols(List.of(new Plugin(asksFirst)));
    Station.attach(link, settings, listener, clock, () -> {});
    link.emit(new LinkEvent.Connected(false));
  }

  @ParameterizedTest(name = "it asks first: {0}")
  @ValueSource(booleans = {true, false})
  void aPluginsFileIsOfferedLikeAnyOther(boolean asksFirst) {
    connect(asksFirst, offer -> offer.acceptAs("../my " + offer.name()));
    link.says("PLUG one\rabc", "#BIN#1#|65#$0#two\rA");
    assertThat(host.files())
        .isEqualTo(Map.of("my one", Content.text("abc"), "my two", Content.text("A")));
  }

  @Test
  void itsAnswerMayComeLater() {
    connect(true, offer -> {});
    link.says("PLUG one\rabc");
    clock.advance(Duration.ofSeconds(100));
    offers.get(0).accept();
    clock.advance(Duration.ZERO);
    assertThat(host.files()).containsOnlyKeys("one");
  }

  @Test
  void aPluginThatCannotWaitIsRefusedUnlessTheAnswerComesAtOnce() {
    connect(false, offer -> {});
    link.says("PLUG one\rabc");
    offers.get(0).accept();
    clock.advance(Duration.ZERO);
    assertThat(withdrawn).isEqualTo(offers);
    assertThat(link.take()).containsExactly("N");
    assertThat(host.files()).isEmpty();
  }
}
