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
 */
record Target(String name, Check check, Callable<List<Bytes>> seeds) {
  /** Runs the parser. */
  interface Check {
    void on(Bytes input) throws Exception;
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
