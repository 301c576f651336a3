// Shows each link, with its transfer and a plot of its rate and retries.

import { button, element, note } from "./dom.js";
import { duration, sentence, size } from "./format.js";

const SECONDS_PER_SAMPLE = 2;
const LEAST_SAMPLES_SHOWN = 30;
const PLOT_HEIGHT = 100;

const STATES = {
  calling: ["Calling", "warning"],
  connected: ["Connected", "good"],
  disconnecting: ["Disconnecting", "warning"],
  ended: ["Ended", "note"],
};

export function linkView(link) {
  const [state, colour] = STATES[link.state];
  const heading = element(
    "div",
    { class: "row" },
    element(
      "span",
      {},
      element("strong", {}, link.peer),
      " ",
      element("span", { class: `badge ${colour}` }, state),
    ),
    link.state !== "ended" &&
      button(
        "Disconnect",
        "disconnect",
        { id: link.id },
        { "aria-label": `Disconnect ${link.peer}` },
      ),
  );
  return element(
    "li",
    { class: "link", "data-key": link.id },
    element(
      "div",
      {},
      heading,
      link.transfer && transferView(link.transfer),
      link.remark && note(sentence(link.remark)),
    ),
    [...link.rates, ...link.retries].some((value) => value > 0) && plot(link),
  );
}

function transferView(transfer) {
  const hasLength = transfer.bytes > 0;
  const figures = [
    hasLength ? `${size(transfer.position)} of ${size(transfer.bytes)}` : size(transfer.position),
    transfer.bytes_per_second > 0 && `${transfer.bytes_per_second} B/s`,
    transfer.seconds_left !== null && `${duration(transfer.seconds_left)} left`,
  ];
  return element(
    "div",
    {},
    element("p", {}, transfer.sending ? "Sending " : "Receiving ", transfer.name),
    element("progress", {
      "aria-label": transfer.name,
      max: hasLength && transfer.bytes,
      value: hasLength && transfer.position,
    }),
    note(figures.filter(Boolean).join(" · ")),
  );
}

/** The newest sample is at the right edge. Rate and retries each fill the height. */
function plot({ rates, retries }) {
  const width = Math.max(LEAST_SAMPLES_SHOWN, rates.length - 1);
  const left = width - (rates.length - 1);
  const topRate = Math.max(...rates);
  const topRetries = Math.max(...retries);
  const height = (value, top) => (PLOT_HEIGHT * (1 - (0.95 * value) / top)).toFixed(1);
  const line = rates
    .map((rate, i) => `L${left + i} ${height(rate, Math.max(1, topRate))}`)
    .join("");
  const bars = retries
    .map((number, i) =>
      number ? `M${left + i} ${PLOT_HEIGHT}V${height(number, Math.max(5, topRetries))}` : "",
    )
    .join("");
  const span = `Last ${duration(width * SECONDS_PER_SAMPLE)}`;
  return element(
    "figure",
    {},
    element(
      "svg",
      {
        viewBox: `0 0 ${width} ${PLOT_HEIGHT}`,
        preserveAspectRatio: "none",
        "aria-hidden": "true",
      },
      element("path", { class: "rate", d: `M${left} ${PLOT_HEIGHT}${line}V${PLOT_HEIGHT}` }),
      element("path", { class: "retries", d: bars || null }),
    ),
    element(
      "figcaption",
      { class: "note" },
      `${span}: up to ${topRate} B/s · `,
      element(
        "span",
        { class: topRetries > 0 && "warning" },
        topRetries ? `retries, up to ${topRetries} in a row` : "no retries",
      ),
    ),
  );
}
