package org.hostbin.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.Lists;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/** The end of the logbook, and the received files that it names. Any thread may use it. */
public final class RecentLog {
  private static final int MAX_ENTRIES = 200;
  private static final int MAX_FILES = 500;

  private final Queue<JsonObject> entries = EvictingQueue.create(MAX_ENTRIES);
  private final Map<String, JsonObject> receivedByName = new LinkedHashMap<>();
  private long revision;

  /** Takes in a logbook of an earlier run. One that is missing or unreadable adds nothing. */
  public void read(Path logbook) {
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(Files.newInputStream(logbook), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        add(line);
      }
    } catch (IOException unreadable) {
      // The page then shows only what happens from now on.
    }
  }

  /** Takes one line of the logbook, and passes over a damaged one. */
  public synchronized void add(String line) {
    JsonElement parsed;
    try {
      parsed = JsonParser.parseString(line);
    } catch (JsonParseException damaged) {
      return;
    }
    if (parsed instanceof JsonObject entry && !text(entry, "event").isEmpty()) {
      entries.add(entry);
      revision++;
      if (text(entry, "sent").equals("false") && text(entry, "outcome").matches("(un)?verified")) {
        addReceived(entry);
      }
    }
  }

  private void addReceived(JsonObject entry) {
    receivedByName.remove(text(entry, "name"));
    receivedByName.put(text(entry, "name"), entry);
    if (receivedByName.size() > MAX_FILES) {
      receivedByName.remove(receivedByName.keySet().iterator().next());
    }
  }

  /** Empty if the entry has no such field. */
  static String text(JsonObject entry, String field) {
    return entry.get(field) instanceof JsonPrimitive value ? value.getAsString() : "";
  }

  synchronized boolean namesAsReceived(String path) {
    return receivedByName.containsKey(path);
  }

  /** Grows with each entry. */
  synchronized long revision() {
    return revision;
  }

  /** Newest first. */
  synchronized List<JsonObject> entries() {
    return Lists.reverse(List.copyOf(entries));
  }

  /** Newest first. */
  synchronized List<JsonObject> receivedFiles() {
    return Lists.reverse(List.copyOf(receivedByName.values()));
  }
}
