// Requests to the server that sent this page.

const PATIENCE_MS = 15_000;

// Relative, to work behind a proxy's prefix, and without any password that the address bar holds.
const base = location.origin + location.pathname;

/** Gives {ok, status, body}. The status is 0 if nothing that speaks JSON answered. */
export async function get(path, query = {}) {
  const url = new URL(path, base);
  url.search = new URLSearchParams(query);
  try {
    const answer = await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS) });
    return { ok: answer.ok, status: answer.status, body: await answer.json() };
  } catch {
    return { ok: false, status: 0, body: { error: "the server does not answer" } };
  }
}

/** The id goes in the query, where neither a browser nor a proxy reads anything into it. */
export function getOf(region, route, query = {}) {
  return get(`regions/-/${route}`, { id: region, ...query });
}

/**
 * Runs a task for ever, never two at once, and not while the tab is hidden. A slow run earns a
 * longer rest. Gives a function that cuts the rest short.
 */
export function repeat(task, restMs) {
  let hurried = false;
  let wake = () => {};
  const hurry = () => {
    hurried = true;
    wake();
  };
  document.addEventListener("visibilitychange", hurry);
  (async () => {
    for (;;) {
      hurried = false;
      const start = performance.now();
      if (!document.hidden) {
        await task().catch(reportError);
      }
      if (!hurried) {
        await new Promise((resolve) => {
          wake = resolve;
          setTimeout(resolve, Math.min(5000, Math.max(restMs, 3 * (performance.now() - start))));
        });
      }
    }
  })();
  return hurry;
}
