// Takes the operator's files to the station as a draft, and shows what sending them would cost.
// Nothing is transmitted until the draft is put into the outbox.

import { address, ask } from "./api.js";
import { byId, element, note, show } from "./dom.js";
import { count, duration, size } from "./format.js";

const UNUSABLE = 422;
const GONE = 404;
const MAX_NAMED = 5;
const MAX_PREVIEWS = 6;

let draft = null;
let names = [];
let passedOver = [];
let maxBytes = 0;

/** Each step waits for the one before, so that the plan on the screen is the one that is sent. */
let steps = Promise.resolve();
let stepsLeft = 0;

export function setUploadLimit(bytes) {
  maxBytes = bytes;
}

export function startSending(onQueued) {
  byId("choose-files").onclick = () => byId("files").click();
  byId("choose-folder").onclick = () => byId("folder").click();
  for (const input of [byId("files"), byId("folder")]) {
    input.onchange = () => {
      const chosen = [...input.files].map((file) => ({
        path: file.webkitRelativePath || file.name,
        file,
      }));
      input.value = "";
      step(() => add(chosen));
    };
  }
  takeDrops();
  byId("shrink").onchange = () => step(() => {});
  byId("discard").onclick = () => step(discard);
  byId("send").onsubmit = (event) => {
    event.preventDefault();
    if (byId("send-now").getAttribute("aria-disabled") === "true") {
      return;
    }
    step(async () => {
      await ask("POST", "outbox", { draft, station: byId("send-to").value });
      forget();
      byId("choose-files").focus();
      onQueued();
    });
  };
}

/** Anywhere on the page, since a browser would leave the page to show a file dropped beside it. */
function takeDrops() {
  document.ondragover = (event) => {
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  document.ondragleave = () => document.body.classList.remove("dragging");
  document.ondrop = (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    // The items can be read only during the event.
    const dropped = [...event.dataTransfer.items]
      .filter((item) => item.kind === "file")
      .map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    step(async () => add((await Promise.all(dropped.map(filesIn))).flat()));
  };
}

async function filesIn(entry) {
  if (entry instanceof File) {
    return [{ path: entry.name, file: entry }];
  }
  const path = entry.fullPath.slice(1);
  if (entry.isFile || isHidden(path)) {
    return [
      { path, file: entry.isFile && (await new Promise((ok, fail) => entry.file(ok, fail))) },
    ];
  }
  const reader = entry.createReader();
  const readMore = () => new Promise((ok, fail) => reader.readEntries(ok, fail));
  const found = [];
  for (let entries = await readMore(); entries.length; entries = await readMore()) {
    found.push(...(await Promise.all(entries.map(filesIn))).flat());
  }
  return found;
}

/** The station checks this too, but a folder such as .git would be uploaded in vain. */
const isHidden = (path) => /(^|\/)\./.test(path);

async function add(chosen) {
  if (!chosen.length) {
    return;
  }
  const files = chosen.filter(({ path }) => !isHidden(path));
  if (files.reduce((bytes, { file }) => bytes + file.size, 0) > maxBytes) {
    throw new Error(`The page takes up to ${size(maxBytes)} at a time.`);
  }
  passedOver.push(...chosen.map(({ path }) => path).filter(isHidden));
  draft ??= (await ask("POST", "drafts")).draft;
  for (const [place, { path, file }] of files.entries()) {
    show("draft", note(`Copying file ${place + 1} of ${files.length} to the station.`));
    try {
      await ask("PUT", "drafts", { draft, path, modified: file.lastModified }, { body: file });
      names.push(path);
    } catch (error) {
      if (error.status !== UNUSABLE) {
        throw error;
      }
      passedOver.push(path);
    }
  }
}

async function discard() {
  const discarded = draft;
  forget();
  byId("choose-files").focus();
  await ask("DELETE", "drafts", { draft: discarded });
}

function forget() {
  draft = null;
  names = [];
  passedOver = [];
}

/** Runs the work, and then shows the draft as the station has it. */
function step(work) {
  stepsLeft++;
  setReady(false);
  steps = steps.then(async () => {
    byId("send-error").textContent = "";
    await Promise.resolve().then(work).catch(showError);
    const plan = draft && (await fetchPlan().catch(showError));
    showPlan(plan);
    setReady(--stepsLeft === 0 && plan?.files > 0);
  });
}

/** A button that is really disabled would lose the focus. */
function setReady(isReady) {
  byId("send-now").setAttribute("aria-disabled", !isReady);
}

function showError(error) {
  byId("send-error").textContent = error.message;
  if (error.status === GONE) {
    forget();
  }
}

function fetchPlan() {
  const shrink = byId("shrink").value;
  if (shrink) {
    show("draft", note("Shrinking the photos."));
  }
  return ask("PATCH", "drafts", shrink ? { draft, shrink } : { draft });
}

function showPlan(plan) {
  byId("send").hidden = !draft;
  byId("shrink-field").hidden = plan ? !plan.photos.length : !byId("shrink").value;
  if (!plan) {
    show("draft");
    return;
  }
  const faster = plan.seconds_to_hostbin < 0.85 * plan.seconds;
  show(
    "draft",
    element(
      "p",
      {},
      `${count(plan.files, "file")}, ${size(plan.bytes)}: `,
      element("strong", {}, `about ${duration(plan.seconds)} on the air`),
      faster ? `, or ${duration(plan.seconds_to_hostbin)} to another hostbin.` : ".",
    ),
    note(someOf([...new Set(names)])),
    passedOver.length > 0 && note(`Passed over, as hidden or unfinished: ${someOf(passedOver)}`),
    plan.photos
      .filter((photo) => photo.shrunk)
      .slice(0, MAX_PREVIEWS)
      .map(preview),
  );
}

function preview(photo) {
  // The size makes the address new for each result, so that the browser loads it again.
  const src = address("preview", { draft, path: photo.path, size: photo.bytes });
  return element(
    "figure",
    {},
    element("img", { src, alt: `Preview of ${photo.path}` }),
    element("figcaption", { class: "note" }, photo.shrunk),
  );
}

function someOf(paths) {
  const more = paths.length - MAX_NAMED;
  return paths.slice(0, MAX_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
