package org.hostbin.cli;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Starts {@code Main}. This class alone is compiled for Java 8, so that an old Java can say what is
 * wrong instead of failing on a class file that it cannot read.
 */
public final class Launcher {
  private static final int USAGE_STATUS = 2;

  private Launcher() {}

  public static void main(String[] args) throws Throwable {
    Class<?> main;
    try {
      main = Class.forName("org.hostbin.cli.Main");
    } catch (UnsupportedClassVersionError tooOld) {
      System.err.println(
          "hostbin: Java 17 or later is needed, but "
              + System.getProperty("java.home")
              + " is Java "
              + System.getProperty("java.specification.version").replaceFirst("^1\\.", "")
              + ". Install a newer one, or set JAVA_HOME.");
      System.exit(USAGE_STATUS);
      return;
    }
    MethodHandles.lookup()
        .findStatic(main, "main", MethodType.methodType(void.class, String[].class))
        .invokeExact(args);
  }
}
