package org.hostbin.cli.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Text;

/** Builds one object of {@code --json} output. */
public final class JsonLine {
  private final JsonObject object = new JsonObject();

  public static JsonLine event(String name) {
    return new JsonLine().with("event", name);
  }

  public static JsonLine result() {
    return event("result");
  }

  public JsonLine with(String key, String value) {
    object.addProperty(key, Text.printable(value));
    return this;
  }

  /** Leaves the field out if there is no value. */
  public JsonLine with(String key, Optional<String> value) {
    value.ifPresent(text -> with(key, text));
    return this;
  }

  public JsonLine withTexts(String key, List<String> texts) {
    JsonArray array = new JsonArray();
    texts.forEach(text -> array.add(Text.printable(text)));
    object.add(key, array);
    return this;
  }

  public JsonLine with(String key, Number value) {
    object.addProperty(key, value);
    return this;
  }

  public JsonLine with(String key, boolean value) {
    object.addProperty(key, value);
    return this;
  }

  public JsonLine with(String key, List<JsonLine> items) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(item.object));
    object.add(key, array);
    return this;
  }

  /** Plain ASCII, so that it is the same JSON whatever the terminal's encoding. */
  @Override
  public String toString() {
    StringBuilder ascii = new StringBuilder();
    object
        .toString()
        .chars()
        .forEach(c -> ascii.append(c < 0x7f ? (char) c : "\\u%04x".formatted(c)));
    return ascii.toString();
  }
}
