package org.hostbin.protocol.compress;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.model.ContextModel;
import org.hostbin.protocol.model.Primer;
import org.hostbin.transfer.TransferContext;

/**
 * Gives one transfer its context model, if the computer has the speed and the memory for it.
 * Protocols have no clock, so the station judges that. The default methods set no limit.
 */
public interface ModelSupply {
  /** A {@link TransferContext} that has a supply. All of the station's do. */
  interface Source {
    ModelSupply models();
  }

  /** Work with a model. */
  interface Work<T, E extends Exception> {
    T run() throws E;
  }

  ModelSupply UNLIMITED = new ModelSupply() {};

  ModelSupply NONE =
      new ModelSupply() {
        @Override
        public boolean isAvailable() {
          return false;
        }
      };

  /** A cable is faster than the model, which would only slow it down. */
  static ModelSupply of(TransferContext context) {
    return context.isPacketRadio() && context instanceof Source source ? source.models() : NONE;
  }

  /** Whether the transfer may use a model now. After a yes, the memory for one is set aside. */
  default boolean isAvailable() {
    return true;
  }

  /** A model may soon be needed, so the time until then should be used to learn the primer. */
  default void prepare() {}

  /** A new model, ready to code {@code file} from {@code position} on. */
  default Optional<ContextModel> startAt(FileBytes file, long position) throws IOException {
    if (!isAvailable()) {
      return Optional.empty();
    }
    ContextModel model = Primer.shared().newModel();
    model.readUpTo(file, position);
    return Optional.of(model);
  }

  /** Runs the work, and counts its time against the computer's speed. */
  default <T, E extends Exception> T timed(Work<T, E> work) throws E {
    return work.run();
  }
}
