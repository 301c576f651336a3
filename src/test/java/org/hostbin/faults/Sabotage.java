package org.hostbin.faults;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.UnaryOperator;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/** Ways of breaking the receiving engine on purpose, each with the check that must notice. */
enum Sabotage implements UnaryOperator<TransferProtocol> {
  CHANGES_A_BYTE_AFTER_THE_CHECK("is not a file that was sent"),
  REPORTS_A_NAME_IT_DID_NOT_GIVE("was reported as received, and is not there"),
  THROWS_ITS_FRAGMENT_AWAY("had arrived up to"),
  NEVER_FINISHES("did not complete");

  final String expectedViolation;

  Sabotage(String expectedViolation) {
    this.expectedViolation = expectedViolation;
  }

  @Override
  public TransferProtocol apply(TransferProtocol engine) {
    return intercept(
        TransferProtocol.class,
        engine,
        "receiver",
        values -> {
          Inbox inbox = (Inbox) values[0];
          return engine.receiver(offer -> sabotage(inbox.open(offer)), (TransferContext) values[1]);
        });
  }

  private IncomingFile sabotage(IncomingFile file) throws IOException {
    if (this == THROWS_ITS_FRAGMENT_AWAY) {
      file.truncate(0);
    }
    return intercept(IncomingFile.class, file, "commit", none -> commit(file));
  }

  private String commit(IncomingFile file) throws IOException {
    if (this == NEVER_FINISHES) {
      throw new IOException("sabotaged");
    } else if (this == REPORTS_A_NAME_IT_DID_NOT_GIVE) {
      file.commit();
      return "nowhere";
    } else if (this == CHANGES_A_BYTE_AFTER_THE_CHECK && file.size() > 0) {
      file.write(0, Bytes.of(~file.read(0, 1).at(0)));
    }
    return file.commit();
  }

  private interface Replacement {
    Object call(Object[] values) throws IOException;
  }

  private static <T> T intercept(Class<T> type, T real, String name, Replacement replacement) {
    InvocationHandler handler =
        (proxy, method, values) -> {
          try {
            return method.getName().equals(name)
                ? replacement.call(values)
                : method.invoke(real, values);
          } catch (InvocationTargetException thrown) {
            throw thrown.getCause();
          }
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
