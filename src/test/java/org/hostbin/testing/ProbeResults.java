package org.hostbin.testing;

import java.util.List;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.Probe;

/** Adds what a probe has found, or its error message, to a list. */
public record ProbeResults(List<Object> results) implements Probe.Listener {
  @Override
  public void found(TncInfo info) {
    results.add(info);
  }

  @Override
  public void failed(String message, boolean hasAnswered) {
    results.add(message);
  }
}
