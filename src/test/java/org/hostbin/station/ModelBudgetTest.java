package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.base.FileViews;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.protocol.model.Primer;
import org.junit.jupiter.api.Test;

class ModelBudgetTest {
  private final List<String> notices = new ArrayList<>();
  private Duration timePerWork = Duration.ZERO;
  private final VirtualScheduler clock =
      new VirtualScheduler(
          new Ticker() {
            private long nanos;

            @Override
            public long read() {
              nanos += timePerWork.toNanos();
              return nanos;
            }
          });

  private ModelBudget budget(int heapMegabytes, Primer primer) {
    return new ModelBudget(
        clock, new ModelMemory((long) heapMegabytes << 20), () -> primer, notices::add);
  }

  @Test
  void aSmallHeapHasRoomForFewModelsAndAnEndedTransferGivesItsRoomBack() {
    ModelBudget budget = budget(64, Primer.shared());
    ModelBudget.Share first = budget.new Share();
    ModelBudget.Share second = budget.new Share();
    ModelBudget.Share third = budget.new Share();
    assertThat(
            List.of(
                first.isAvailable(),
                second.isAvailable(),
                third.isAvailable(),
                first.isAvailable()))
        .containsExactly(true, true, false, true);
    first.release();
    assertThat(List.of(third.isAvailable(), second.isAvailable())).containsOnly(true);
    assertThat(budget(32, Primer.shared()).new Share().isAvailable()).isFalse();
  }

  @Test
  void aComputerThatLearnsThePrimerTooSlowlyStopsSoonAndTriesAgainLater() throws IOException {
    timePerWork = Duration.ofMillis(300);
    Primer primer = new Primer();
    ModelBudget.Share share = budget(256, primer).new Share();
    share.prepare();
    clock.advance(Duration.ZERO);
    assertThat(share.startAt(FileViews.empty(), 0)).isEmpty();
    assertThat(primer.isLearned()).isFalse();
    assertThat(notices).singleElement().asString().contains("LZMA");
    clock.advance(Duration.ofMinutes(30));
    assertThat(share.isAvailable()).isTrue();
  }

  @Test
  void workThatLeavesTheChannelFullGoesOnForEverAndMoreDoesNot() {
    ModelBudget.Share share = budget(256, Primer.shared()).new Share();
    timePerWork = Duration.ofSeconds(6);
    for (int segment = 0; segment < 100; segment++) {
      share.timed(() -> 0);
      clock.advance(Duration.ofSeconds(2));
    }
    assertThat(share.isAvailable()).isTrue();
    for (int segment = 0; segment < 20; segment++) {
      share.timed(() -> 0);
      clock.advance(Duration.ofSeconds(1));
    }
    assertThat(share.isAvailable()).isFalse();
  }
}
