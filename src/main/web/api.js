// Talks to the station. All addresses are relative, so they keep the secret in the page's own.

export function address(route, parameters = {}) {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values].flat().map((value) => [name, value]),
  );
  return `api/${route}?${new URLSearchParams(pairs)}`;
}

/** Fails with the station's own words, and with `status` if it has answered at all. */
export async function ask(method, route, parameters, options = {}) {
  let response;
  try {
    response = await fetch(address(route, parameters), { method, ...options });
  } catch {
    throw new Error("The station does not answer.");
  }
  const answer = await response.json().catch(() => ({ error: "The answer was cut off." }));
  if (answer.error) {
    throw Object.assign(new Error(answer.error), { status: response.status });
  }
  return answer;
}
