package org.hostbin.station;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.hostbin.base.Scheduler;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.model.ContextModel;
import org.hostbin.protocol.model.Primer;

/**
 * Decides which of a station's transfers may use the context model: as many as the heap has room
 * for, and none while the computer is too slow. The others use LZMA.
 */
final class ModelBudget {
  /** The primer is learned in pieces, so that the station's other work can go on between them. */
  private static final int PRIMER_PIECE_BYTES = 512;

  /** Below this, a first segment would keep the receiver waiting for more than a few seconds. */
  private static final int MIN_BYTES_PER_SECOND = 5000;

  /** The speed is not judged sooner, since the Java compiler needs time to take effect. */
  private static final Duration MIN_MEASURED = Duration.ofSeconds(2);

  /**
   * The models may work this many times as long as they rest. If they need more, it is the computer
   * and not the channel that sets the pace.
   */
  private static final int WORK_PER_REST = 4;

  /** Enough for the slowest usable computer to start a model in mid-file. */
  private static final Duration MAX_EXCESS_WORK = Duration.ofSeconds(30);

  /** The computer may only have been busy, so it gets another try after this. */
  private static final Duration PAUSE_WHEN_SLOW = Duration.ofMinutes(30);

  private final Scheduler scheduler;
  private final Supplier<Primer> primer;
  private final Consumer<String> notices;
  private final ModelMemory memory;
  private boolean isLearningPrimer;
  private long primerBytes;
  private Duration primerTime = Duration.ZERO;
  private Duration excessWork = Duration.ZERO;
  private Duration restingSince;
  private Duration pausedUntil;

  ModelBudget(
      Scheduler scheduler, ModelMemory memory, Supplier<Primer> primer, Consumer<String> notices) {
    this.scheduler = scheduler;
    this.primer = primer;
    this.notices = notices;
    this.memory = memory;
    restingSince = scheduler.now();
    pausedUntil = scheduler.now();
  }

  private boolean isPaused() {
    return scheduler.now().compareTo(pausedUntil) < 0;
  }

  private void pause() {
    pausedUntil = scheduler.now().plus(PAUSE_WHEN_SLOW);
    primerBytes = 0;
    primerTime = Duration.ZERO;
    excessWork = Duration.ZERO;
    notices.accept("This computer is too slow for the best compression, so LZMA is used for now.");
  }

  /** Returns whether there is more to learn, and the speed for it. */
  private boolean learnPrimerPiece() {
    Primer learner = primer.get();
    if (isPaused() || learner.isLearned()) {
      return false;
    }
    Duration start = scheduler.workClock();
    primerBytes += learner.learn(PRIMER_PIECE_BYTES);
    primerTime = primerTime.plus(scheduler.workClock().minus(start));
    if (primerTime.compareTo(MIN_MEASURED) > 0
        && primerBytes * 1000 < primerTime.toMillis() * MIN_BYTES_PER_SECOND) {
      pause();
    }
    return true;
  }

  private void learnPrimerBetweenOtherTasks() {
    isLearningPrimer = learnPrimerPiece();
    if (isLearningPrimer) {
      scheduler.execute(this::learnPrimerBetweenOtherTasks);
    }
  }

  private void countWork(Duration rest, Duration work) {
    Duration left = excessWork.minus(rest.multipliedBy(WORK_PER_REST));
    excessWork = work.plus(left.isNegative() ? Duration.ZERO : left);
    restingSince = scheduler.now();
    if (excessWork.compareTo(MAX_EXCESS_WORK) > 0 && !isPaused()) {
      pause();
    }
  }

  /** The part of the budget that one transfer has. */
  final class Share implements ModelSupply {
    @Override
    public boolean isAvailable() {
      return !isPaused() && memory.reserve(this);
    }

    @Override
    public void prepare() {
      if (memory.hasRoomFor(this) && !isLearningPrimer) {
        isLearningPrimer = true;
        scheduler.execute(ModelBudget.this::learnPrimerBetweenOtherTasks);
      }
    }

    @Override
    public Optional<ContextModel> startAt(FileBytes file, long position) throws IOException {
      boolean mustLearn = isAvailable();
      while (mustLearn) {
        mustLearn = learnPrimerPiece();
      }
      return timed(() -> ModelSupply.super.startAt(file, position));
    }

    @Override
    public <T, E extends Exception> T timed(Work<T, E> work) throws E {
      Duration rest = scheduler.now().minus(restingSince);
      Duration start = scheduler.workClock();
      try {
        return work.run();
      } finally {
        countWork(rest, scheduler.workClock().minus(start));
      }
    }

    /** The transfer has ended. */
    void release() {
      memory.release(this);
    }
  }
}
