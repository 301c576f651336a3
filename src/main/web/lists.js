// Shows the queue, another station's files, and the station's history.

import { button, element, note } from "./dom.js";
import { count, duration, sentence, size, time } from "./format.js";

export const items = (rows) => element("ul", { class: "items" }, rows);

/** It can take the focus, so that it scrolls by keyboard. */
const scrolling = (label, rows, style = "items") =>
  element("ul", { class: `${style} scrolls`, tabindex: 0, "aria-label": label }, rows);

const row = (key, ...cells) => element("li", { class: "row", "data-key": key }, ...cells);
const aside = (...words) => element("span", { class: "note" }, ...words);
const clock = (iso) => element("time", { datetime: iso }, time(iso));

export function queueView(queue) {
  return queue.length ? items(queue.map(waitingView)) : note("Nothing is waiting.");
}

function waitingView(waiting) {
  const { station, files } = waiting;
  const isPaused = waiting.next_try_seconds !== null;
  const fileRows = files.map((file) =>
    row(
      file.path,
      element("span", {}, file.path, " ", aside(size(file.bytes))),
      button(
        "Cancel",
        "cancel",
        { station, path: file.path },
        { class: "plain", "aria-label": `Cancel ${file.path}` },
      ),
    ),
  );
  return element(
    "li",
    { "data-key": station },
    element(
      "p",
      {},
      element("strong", {}, station),
      ` · ${count(waiting.count, "file")}, ${size(waiting.bytes)}`,
    ),
    note(waiting.why, isPaused && ` Next try in ${duration(waiting.next_try_seconds)}.`),
    element("ul", { class: "scrolls" }, fileRows),
    waiting.count > files.length && note(`And ${waiting.count - files.length} more.`),
    element(
      "p",
      { class: "buttons" },
      isPaused && button("Try now", "retry", { station }),
      waiting.count > 1 && button("Cancel all", "cancel", { station }),
    ),
  );
}

export function fetchView(fetch) {
  if (!fetch) {
    return note("Both call that station. Another hostbin may hold files for you to collect.");
  }
  return [
    element("p", { class: fetch.problem ? "error" : "note", role: "status" }, fetchWords(fetch)),
    fetch.listing && listingView(fetch),
  ];
}

function fetchWords({ station, kind, folder, running, problem, files }) {
  if (running) {
    return kind === "list" ? `Asking ${station} for its files.` : `Fetching from ${station}.`;
  }
  if (problem) {
    return sentence(problem);
  }
  if (kind === "list") {
    return `The files of ${station}${folder ? `, in ${folder}` : ""}:`;
  }
  return files
    ? `${count(files, "file")} came from ${station}.`
    : `Nothing is waiting at ${station}.`;
}

function listingView({ station, folder, problem, listing }) {
  const open = (label, path) =>
    button(label, "list", { station, folder: path }, { class: "plain" });
  const rows = listing.entries.map((entry) => {
    const path = folder ? `${folder}/${entry.name}` : entry.name;
    const tick = element("input", { type: "checkbox", "data-station": station, "data-name": path });
    return row(
      path,
      element("label", {}, tick, entry.name, entry.folder && "/"),
      entry.folder ? open("Open", path) : aside(entry.bytes >= 0 && size(entry.bytes)),
    );
  });
  // Without entries, the lines are all that could be made of the answer.
  const unread = !problem && element("pre", {}, listing.lines.join("\n"));
  return element(
    "div",
    {},
    folder && open("Up one folder", folder.replace(/\/?[^/]*$/, "")),
    rows.length ? element("ul", { class: "items scrolls" }, rows) : unread,
    rows.length > 0 && button("Fetch the ticked files", "get", { station }, { class: "main" }),
  );
}

export function receivedView({ received, unfinished }) {
  const rows = [...unfinished.map(unfinishedRow), ...received.map(receivedRow)];
  return rows.length
    ? scrolling("Received files", rows)
    : note("Files from other stations appear here.");
}

function receivedRow(file) {
  const href = `files/${file.name.split("/").map(encodeURIComponent).join("/")}`;
  const isVerified = file.outcome === "verified";
  return element(
    "li",
    { "data-key": file.name },
    element("a", { href, download: true }, file.name),
    note(
      `${size(file.bytes)} from ${file.peer}, `,
      clock(file.time),
      " · ",
      element(
        "span",
        { class: isVerified ? "good" : "warning" },
        isVerified ? "verified" : "not verified",
      ),
    ),
  );
}

function unfinishedRow(file) {
  const held =
    file.bytes > 0 ? `${size(file.position)} of ${size(file.bytes)}` : size(file.position);
  return element(
    "li",
    {},
    file.name,
    note(
      `${held} from ${file.peer}, `,
      clock(file.updated),
      " · ",
      element("span", { class: "warning" }, "unfinished"),
    ),
  );
}

export function heardView(heard) {
  const rows = heard.map(({ call, time: when }) =>
    row(
      call,
      button(
        call,
        "choose",
        { station: call },
        { class: "plain", title: "Send to it, or fetch from it" },
      ),
      aside(clock(when)),
    ),
  );
  return rows.length
    ? element("ul", { class: "scrolls" }, rows)
    : note("No station has been heard yet.");
}

export function logView(log) {
  const rows = log.map((entry) =>
    element("li", { class: "entry" }, clock(entry.time), element("span", {}, logWords(entry))),
  );
  return scrolling("Logbook, newest first", rows, "");
}

function logWords(entry) {
  switch (entry.event) {
    case "ready":
      return `Serving as ${entry.mycall}.`;
    case "connected":
      return `${entry.peer} has ${entry.outgoing ? "answered" : "called"}.`;
    case "disconnected":
      return `${entry.peer}: ${entry.reason}.`;
    case "file":
      return `${entry.name} ${entry.sent ? "to" : "from"} ${entry.peer}: ${[entry.outcome, entry.detail].filter(Boolean).join("; ")}.`;
    default:
      return entry.peer ? `${entry.peer}> ${entry.text}` : entry.text;
  }
}
