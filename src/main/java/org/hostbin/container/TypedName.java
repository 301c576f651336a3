package org.hostbin.container;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A host file name that carries ProDOS types as NuLib2 writes them, {@code NAME#ttaaaa}, with
 * {@code %xx} for characters that a host forbids. {@code NAME#dosTT} is our own form for a file as
 * DOS 3.3 stores it, prefix included.
 */
public record TypedName(String name, long fileType, long auxType, Optional<DosType> dosType) {
  private static final Pattern SUFFIX =
      Pattern.compile(
          "(?is)(?<name>.+)#(?:(?<types>\\p{XDigit}{6}|\\p{XDigit}{16})(?<fork>r)?|dos(?<dos>\\p{XDigit}{2}))"
              + "(?:\\.[^#]*)?");
  private static final Pattern ESCAPE = Pattern.compile("%(%|\\p{XDigit}{2})");

  /** Also whatever could hide a file, pass for an option, or name a Windows device. */
  private static final Pattern TO_ESCAPE =
      Pattern.compile(
          "(?i)[^ -~]|[<>:\"/\\\\|?*#%]|^[.~ -]|[. ]\\z"
              + "|^(?=(?:CON|CONIN\\$|CONOUT\\$|PRN|AUX|NUL|COM\\d|LPT\\d) *(?:\\.|\\z)).");

  /** A name with no well-formed suffix is kept whole, and has type 0. */
  public static TypedName parse(String hostName) throws ContainerException {
    Matcher suffix = SUFFIX.matcher(hostName);
    if (!suffix.matches()) {
      return new TypedName(hostName, 0, 0, Optional.empty());
    }
    String name = unescape(suffix.group("name"));
    String types = suffix.group("types");
    if (types == null) {
      Optional<DosType> dos = DosType.ofCode(Integer.parseInt(suffix.group("dos"), 16));
      return new TypedName(dos.isPresent() ? name : hostName, 0, 0, dos);
    }
    int split = types.length() == 6 ? 2 : 8;
    long fileType = Long.parseLong(types.substring(0, split), 16);
    if (suffix.group("fork") != null) {
      throw new ContainerException("it is a resource fork, for which Binary II has no place");
    } else if (fileType == Member.DIRECTORY_TYPE || fileType > 0xffff) {
      throw new ContainerException("a file cannot have the type in its name");
    }
    return new TypedName(
        name, fileType, Long.parseLong(types.substring(split), 16), Optional.empty());
  }

  public String hostName() {
    String format = fileType > 0xff || auxType > 0xffff ? "#%08x%08x" : "#%02x%04x";
    return escape(name)
        + dosType
            .map(dos -> "#dos%02x".formatted(dos.code()))
            .orElse(format.formatted(fileType, auxType));
  }

  /** Makes one part of an ASCII path safe on any host, in a way that {@link #unescape} undoes. */
  public static String escape(String part) {
    return TO_ESCAPE
        .matcher(part)
        .replaceAll(
            c -> c.group().equals("%") ? "%%" : "%%%02X".formatted((int) c.group().charAt(0)));
  }

  public static String unescape(String part) {
    return ESCAPE
        .matcher(part)
        .replaceAll(
            code ->
                code.group(1).equals("%")
                    ? "%"
                    : Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }
}
