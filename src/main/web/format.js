// Words for numbers and times.

export function size(bytes) {
  if (bytes < 10 * 1024) {
    return count(bytes, "byte");
  }
  return bytes < 1 << 20
    ? `${Math.round(bytes / 1024)} KB`
    : `${(bytes / (1 << 20)).toFixed(1)} MB`;
}

export function duration(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds < 100) {
    return `${Math.max(0, seconds)} s`;
  }
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export const count = (number, thing) => `${number} ${thing}${number === 1 ? "" : "s"}`;

export const sentence = (words) =>
  words && words[0].toUpperCase() + words.slice(1).replace(/\.?$/, ".");

/** In the browser's time zone, and with the date unless that is today. */
export function time(iso) {
  const then = new Date(iso);
  const clock = { hour: "2-digit", minute: "2-digit" };
  const isToday = then.toDateString() === new Date().toDateString();
  return then.toLocaleString([], isToday ? clock : { month: "short", day: "numeric", ...clock });
}
