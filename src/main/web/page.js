// Keeps the page in step with the station, and carries out its buttons.

import { ask } from "./api.js";
import { byId, element, note, show } from "./dom.js";
import { linkView } from "./links.js";
import { fetchView, heardView, items, logView, queueView, receivedView } from "./lists.js";
import { setUploadLimit, startSending } from "./send.js";

const BUSY_INTERVAL_MS = 1000;
const IDLE_INTERVAL_MS = 3000;

/** Longer than the station itself waits before it says that it is busy. */
const ANSWER_LIMIT_MS = 25_000;

let history = "";
let timer = 0;
let latestRequest = 0;

async function refresh() {
  clearTimeout(timer);
  const request = ++latestRequest;
  const state = await ask(
    "GET",
    "state",
    { history },
    { signal: AbortSignal.timeout(ANSWER_LIMIT_MS) },
  ).catch((error) => error);
  if (request !== latestRequest) {
    return;
  }
  const isBusy = state.queue?.length || state.links?.some((link) => link.state !== "ended");
  if (!document.hidden) {
    timer = setTimeout(refresh, isBusy ? BUSY_INTERVAL_MS : IDLE_INTERVAL_MS);
  }
  document.body.classList.toggle("gone", state instanceof Error);
  if (state instanceof Error) {
    const advice = state.status ? "" : " Is hostbin serve running? This page keeps trying.";
    showHealth("Station gone", state.message + advice);
  } else {
    showState(state);
  }
}

function showHealth(words, trouble) {
  byId("tnc").className = `badge ${trouble ? "bad" : "good"}`;
  show("tnc", document.createTextNode(words));
  show("trouble", trouble && element("p", { class: "banner" }, trouble));
}

function showState(state) {
  document.title = `${state.mycall} · hostbin`;
  byId("mycall").textContent = state.mycall;
  if (state.tnc_problem) {
    showHealth("No TNC", `No TNC: ${state.tnc_problem} Files that you send wait until it is back.`);
  } else {
    showHealth(state.demo ? "Simulated TNC" : "TNC ready", "");
  }
  setUploadLimit(state.max_upload_bytes);
  show(
    "links",
    state.links.length ? items(state.links.map(linkView).reverse()) : firstSteps(state),
  );
  show("queue", queueView(state.queue));
  show("fetched", fetchView(state.fetch));
  show("heard", heardView(state.heard));
  const stations = new Set([...state.heard.map(({ call }) => call), ...state.known]);
  show(
    "stations",
    [...stations].map((value) => element("option", { value })),
  );
  if (state.log) {
    history = state.history;
    show("received", receivedView(state));
    show("log", logView(state.log));
  }
}

function firstSteps({ demo, mycall, known }) {
  return demo
    ? note(
        `No radio is in use. To begin, drop a file under Send and send it to ${known[0]}, or list that station's files under Fetch.`,
      )
    : note(
        `No link is up. To begin, drop a file under Send, or have another station call ${mycall}.`,
      );
}

async function getTicked(values) {
  const ticks = [...document.querySelectorAll("#fetched :checked")];
  if (!ticks.length) {
    throw new Error("Tick at least one file.");
  }
  await ask("POST", "get", { ...values, name: ticks.map((tick) => tick.dataset.name) });
  for (const tick of ticks) {
    tick.checked = false;
  }
}

function choose({ station }) {
  byId("send-to").value = station;
  byId("fetch-from").value = station;
  byId(byId("send").hidden ? "fetch-from" : "send-to").focus();
}

const ACTIONS = {
  disconnect: (values) => ask("DELETE", "links", values),
  cancel: (values) => ask("DELETE", "outbox", values),
  retry: (values) => ask("POST", "outbox", values),
  list: (values) => ask("POST", "list", values),
  collect: (values) => ask("POST", "get", values),
  get: getTicked,
};

async function act(control, action, values) {
  const errors = control.closest("section").querySelector("[role=alert]");
  errors.textContent = "";
  try {
    await ACTIONS[action](values);
  } catch (error) {
    errors.textContent = error.message;
  }
  refresh();
}

document.addEventListener("click", ({ target }) => {
  if (target.dataset?.action === "choose") {
    choose(target.dataset);
  } else if (target.dataset?.action) {
    const { action, ...values } = target.dataset;
    act(target, action, values);
  }
});
byId("fetch").onsubmit = (event) => {
  event.preventDefault();
  act(event.target, event.submitter.id, { station: byId("fetch-from").value });
};
document.addEventListener("visibilitychange", refresh);
startSending(refresh);
refresh();
