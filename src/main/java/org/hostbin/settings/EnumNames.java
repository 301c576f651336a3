package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.stream.Stream;

/** Finds an enum constant by name, in any letter case and with {@code -} for {@code _}. */
public final class EnumNames {
  private EnumNames() {}

  /** Throws {@link IllegalArgumentException} with a message that lists the choices. */
  public static <E extends Enum<E>> E of(E[] constants, String text) {
    List<String> words = Stream.of(constants).map(constant -> word(constant.name())).toList();
    int index = words.indexOf(word(text.strip()));
    checkArgument(index >= 0, "'%s' is not one of %s", text, String.join(", ", words));
    return constants[index];
  }

  private static String word(String name) {
    return Ascii.toLowerCase(name).replace('_', '-');
  }
}
