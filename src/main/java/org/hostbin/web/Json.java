package org.hostbin.web;

import com.google.common.base.Ascii;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.hostbin.data.Text;
import org.jspecify.annotations.Nullable;

/** Turns maps, lists and values into JSON. All text is made printable here, wherever it is from. */
final class Json {
  private Json() {}

  static JsonElement of(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      JsonObject object = new JsonObject();
      map.forEach((key, field) -> object.add(String.valueOf(key), of(field)));
      return object;
    } else if (value instanceof JsonElement ready) {
      return ready;
    } else if (value instanceof Iterable<?> items) {
      JsonArray array = new JsonArray();
      items.forEach(item -> array.add(of(item)));
      return array;
    } else if (value instanceof Optional<?> maybe) {
      return maybe.map(Json::of).orElse(JsonNull.INSTANCE);
    }
    return single(value);
  }

  private static JsonPrimitive single(@Nullable Object value) {
    if (value instanceof Number number) {
      return new JsonPrimitive(number);
    } else if (value instanceof Boolean flag) {
      return new JsonPrimitive(flag);
    } else if (value instanceof Duration time) {
      return new JsonPrimitive(time.toSeconds());
    } else if (value instanceof Enum<?> constant) {
      return new JsonPrimitive(Ascii.toLowerCase(constant.name()));
    }
    return new JsonPrimitive(Text.printable(String.valueOf(value)));
  }
}
