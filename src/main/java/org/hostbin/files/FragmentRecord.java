package org.hostbin.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Says which file a fragment is the start of. It is stored as one JSON object;
 * docs/reference/files.md has the format, which every later version must go on reading.
 *
 * @param name already made safe; a path if the file belongs in a folder
 * @param resumeIgnored the sender did not follow our last request to resume
 */
public record FragmentRecord(
    String peer,
    String name,
    long length,
    OptionalInt checksum,
    Optional<Instant> modified,
    boolean resumeIgnored) {

  /** Version 2 allows a path as the name, and is written only for one. */
  static final int VERSION = 2;

  /** The record was written by a later hostbin, and must be left alone. */
  static final class TooNewException extends IOException {
    TooNewException() {
      super("a fragment of it was stored by a newer hostbin; 'hostbin fragments' can delete it");
    }
  }

  /** The same for every attempt at one file from one peer, and safe as a file name. */
  String id() {
    String identity = String.join("/", peer, name, "" + length, "" + checksum.orElse(-1));
    return Hashing.sha256().hashString(identity, UTF_8).toString().substring(0, 16);
  }

  FragmentRecord withResumeIgnored(boolean ignored) {
    return new FragmentRecord(peer, name, length, checksum, modified, ignored);
  }

  String toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("version", name.contains("/") ? VERSION : 1);
    json.addProperty("peer", peer);
    json.addProperty("name", name);
    json.addProperty("length", length);
    checksum.ifPresent(crc -> json.addProperty("checksum", crc));
    modified.ifPresent(time -> json.addProperty("modified", time.toString()));
    json.addProperty("resume_ignored", resumeIgnored);
    return json + "\n";
  }

  /** Empty if the text is damaged. */
  static Optional<FragmentRecord> fromJson(String text) throws TooNewException {
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      if (field(json, "version").orElseThrow().getAsInt() > VERSION) {
        throw new TooNewException();
      }
      return Optional.of(
          new FragmentRecord(
              field(json, "peer").orElseThrow().getAsString(),
              field(json, "name").orElseThrow().getAsString(),
              field(json, "length").orElseThrow().getAsLong(),
              field(json, "checksum").stream().mapToInt(JsonElement::getAsInt).findFirst(),
              field(json, "modified").map(JsonElement::getAsString).map(Instant::parse),
              field(json, "resume_ignored").map(JsonElement::getAsBoolean).orElse(false)));
    } catch (RuntimeException damaged) {
      // Gson has a different exception for each way in which a value can be of the wrong kind.
      return Optional.empty();
    }
  }

  private static Optional<JsonElement> field(JsonObject json, String key) {
    return Optional.ofNullable(json.get(key));
  }
}
