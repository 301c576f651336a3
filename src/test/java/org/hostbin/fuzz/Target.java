package org.hostbin.fuzz;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;

/**
 * One parser and what must hold for any input: it throws nothing undeclared, and whatever else
 * {@code check} asserts.
 *
 * @param seeds valid inputs, all made by our own code
 * @param maxBytes the longest input that the fuzzer tries
 * @param runsStation whether each input starts a whole station, which {@link Fuzzing} makes cheaper
 */
record Target(
    String name, Check check, Callable<List<Bytes>> seeds, int maxBytes, boolean runsStation) {
  /** Runs the parser. */
  interface Check {
    void on(Bytes input) throws Exception;
  }

  Target(String name, Check check, Callable<List<Bytes>> seeds) {
    this(name, check, seeds, 4096, false);
  }

  static Target ofStation(String name, Check check, Callable<List<Bytes>> seeds) {
    return new Target(name, check, seeds, 2048, true);
  }

  Target upTo(int bytes) {
    return new Target(name, check, seeds, bytes, runsStation);
  }

  static List<Target> all() {
    return Stream.of(
            WireTargets.all(),
            AgwTargets.all(),
            TransferTargets.all(),
            BbsTargets.all(),
            ContainerTargets.all(),
            ModelTargets.all(),
            PhotoTargets.all(),
            WebTargets.all())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public String toString() {
    return name;
  }
}
