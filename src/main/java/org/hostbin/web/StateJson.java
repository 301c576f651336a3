package org.hostbin.web;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.hostbin.files.Fragment;
import org.hostbin.files.FragmentRecord;
import org.hostbin.files.OutboxFile;
import org.hostbin.radio.Listing;
import org.hostbin.radio.Progress;
import org.hostbin.serve.StationStatus;

/** Words the answer to {@code /api/state}, whose fields docs/reference/web.md describes. */
final class StateJson {
  private static final int MAX_NAMED_PER_STATION = 50;
  private static final int MAX_FRAGMENTS = 100;

  private final WebContext context;

  /** Keeps a page that has outlived a restart from taking the new history for the one it has. */
  private final String run = UUID.randomUUID().toString().substring(0, 8);

  StateJson(WebContext context) {
    this.context = context;
  }

  /** The history needs the disk, so it is left out if the page says that it has the present one. */
  Map<String, ?> of(StationStatus status, Optional<String> knownHistory) {
    Map<String, Object> state = new HashMap<>();
    state.put("mycall", context.server().mycall());
    state.put("demo", context.isDemo());
    state.put("tnc_problem", status.tncProblem());
    state.put("links", Lists.transform(status.links(), StateJson::link));
    state.put("queue", Lists.transform(status.queue(), StateJson::waiting));
    state.put(
        "heard",
        Lists.transform(
            status.heard(), one -> Map.of("call", one.getKey(), "time", one.getValue())));
    state.put("known", context.knownStations());
    state.put("fetch", status.fetch().map(StateJson::fetch));
    state.put("max_upload_bytes", Drafts.MAX_BYTES);
    // Fragments grow and files are deleted without a line in the log, so the minute counts too.
    long minute = context.server().calendar().instant().getEpochSecond() / 60;
    String revision = run + "-" + context.log().revision() + "-" + minute;
    state.put("history", revision);
    if (!knownHistory.equals(Optional.of(revision))) {
      state.put("log", context.log().entries());
      state.put(
          "received", context.log().receivedFiles().stream().filter(this::isStillThere).toList());
      state.put("unfinished", unfinished());
    }
    return state;
  }

  private static Map<String, ?> link(StationStatus.Link link) {
    return Map.of(
        "id", link.id(),
        "peer", link.peer(),
        "outgoing", link.weCalled(),
        "state", link.state(),
        "remark", link.remark(),
        "transfer", link.transfer().map(StateJson::transfer),
        "rates", Lists.transform(link.samples(), StationStatus.Sample::bytesPerSecond),
        "retries", Lists.transform(link.samples(), StationStatus.Sample::retries));
  }

  private static Map<String, ?> transfer(Progress progress) {
    return Map.of(
        "name", progress.name(),
        "sending", progress.sending(),
        "bytes", progress.length(),
        "position", progress.position(),
        "bytes_per_second", progress.bytesPerSecond(),
        "seconds_left", progress.timeLeft());
  }

  private static Map<String, ?> waiting(StationStatus.Waiting waiting) {
    return Map.of(
        "station", waiting.route(),
        "count", waiting.files().size(),
        "bytes", waiting.files().stream().mapToLong(OutboxFile::bytes).sum(),
        "files",
            waiting.files().stream()
                .limit(MAX_NAMED_PER_STATION)
                .map(file -> Map.of("path", file.pathOnAir(), "bytes", file.bytes()))
                .toList(),
        "why", waiting.why(),
        "next_try_seconds", waiting.nextTry());
  }

  private static Map<String, ?> fetch(StationStatus.Fetch fetch) {
    return Map.of(
        "station", fetch.route(),
        "kind", fetch.kind(),
        "folder", fetch.folder(),
        "running", fetch.isRunning(),
        "problem", fetch.problem(),
        "files", fetch.filesReceived(),
        "listing", fetch.listing().map(StateJson::listing));
  }

  private static Map<String, ?> listing(Listing listing) {
    return Map.of(
        "lines",
        listing.lines(),
        "entries",
        Lists.transform(
            listing.entries(),
            entry ->
                Map.of("name", entry.name(), "bytes", entry.bytes(), "folder", entry.isFolder())));
  }

  private boolean isStillThere(JsonObject entry) {
    return context.server().downloads().receivedFile(RecentLog.text(entry, "name")).isPresent();
  }

  private List<Map<String, ?>> unfinished() {
    try {
      return Lists.reverse(context.server().downloads().fragments()).stream()
          .filter(fragment -> fragment.heldBytes() > 0)
          .flatMap(
              fragment ->
                  fragment.record().stream()
                      .<Map<String, ?>>map(record -> describe(fragment, record)))
          .limit(MAX_FRAGMENTS)
          .toList();
    } catch (IOException unreadable) {
      // The station logs that by itself, and the rest of the page is still of use.
      return List.of();
    }
  }

  private static Map<String, ?> describe(Fragment fragment, FragmentRecord record) {
    return Map.of(
        "name", record.name(),
        "peer", record.peer(),
        "bytes", record.length(),
        "position", fragment.heldBytes(),
        "updated", fragment.updated());
  }
}
