package org.hostbin.protocol.model.independent;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sections 3 and 4 of extension.md: gets the file out of a transfer that was overheard. */
public final class Eavesdropper {
  private static final Pattern OPENING =
      Pattern.compile(
          "#HB1#[\\w-]{8}#(?<offset>\\d+)#(?<hash>[\\w-]{22})(?:#r(?<proof>[\\w-]{8}|))?\r");
  private static final int STORED = 0;
  private static final int CONTEXT_MODEL = 3;
  private static final int LONGEST_SEGMENT = 262144;
  private static final int LONGEST_MODEL_SEGMENT = 32768;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private final SegmentBytes input;
  private final byte[] primer;
  private IndependentDecoder model;
  private boolean modelMayFollow = true;

  private Eavesdropper(SegmentBytes input, byte[] primer, byte[] start) {
    this.input = input;
    this.primer = primer;
    file.writeBytes(start);
  }

  /**
   * Gives the whole file of one unbroken stream, checked or not.
   *
   * @param stream all that the sender sent from its opening on; what follows the ending is ignored
   * @param held the start of the file, at least up to the opening's offset
   * @throws IllegalArgumentException for methods 1 and 2, a wrong check or hash, an abort, a
   *     missing ending, or an opening or a head that the page does not allow
   */
  public static byte[] fileIn(byte[] stream, byte[] primer, byte[] held) {
    Matcher opening = OPENING.matcher(new String(stream, StandardCharsets.ISO_8859_1));
    require(opening.lookingAt(), "the stream does not begin with an opening");
    int offset = Integer.parseInt(opening.group("offset"));
    require(offset <= held.length, "the stream starts at " + offset + ", past what is held");
    byte[] start = Arrays.copyOf(held, offset);
    boolean checked = opening.group("proof") != null;

    SegmentBytes input = new SegmentBytes(stream, opening.end(), checked);
    byte[] whole = new Eavesdropper(input, primer, start).readUpTo(endingOf(checked));
    require(hash(whole, 0, 16).equals(opening.group("hash")), "wrong hash");
    return whole;
  }

  /** Without the header the file's length is unknown, but no head begins with a CR. */
  private static int endingOf(boolean checked) {
    return checked ? SegmentBytes.END_LINE : '\r';
  }

  private byte[] readUpTo(int ending) {
    for (int method = input.next(); method != ending; method = input.next()) {
      readSegment(method);
    }
    return file.toByteArray();
  }

  private void readSegment(int method) {
    require(method == STORED || method == CONTEXT_MODEL, "cannot decode method " + method);
    require(input.nextNumber(1) == 0, "byte 1 of a head is not 0");
    int rawLength = input.nextNumber(3);
    int packedLength = input.nextNumber(3);
    int longest = method == STORED ? LONGEST_SEGMENT : LONGEST_MODEL_SEGMENT;
    require(rawLength >= 1 && rawLength <= longest, "wrong raw length " + rawLength);
    int shortest = method == STORED ? rawLength : 1;
    require(
        packedLength >= shortest && packedLength <= rawLength,
        "wrong packed length " + packedLength);
    byte[] packed = input.nextBytes(packedLength);
    if (method == STORED) {
      file.writeBytes(packed);
      model = null;
      modelMayFollow = rawLength == LONGEST_SEGMENT;
      return;
    }
    require(modelMayFollow, "method 3 follows a short segment of another method");
    if (model == null) {
      model = new IndependentDecoder(primer, file.toByteArray());
    }
    file.writeBytes(model.decodeSegment(packed, rawLength));
  }

  /** The bytes {@code from} up to {@code to} of the SHA-256, in base64url. */
  private static String hash(byte[] bytes, int from, int to) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(bytes);
      byte[] part = Arrays.copyOfRange(digest, from, to);
      return Base64.getUrlEncoder().withoutPadding().encodeToString(part);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
