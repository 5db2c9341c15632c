// Talks to the stand.

const POLL_MS = 70;
const RETRY_MS = 1000;

let queue = Promise.resolve();
let asked = 0;
let answered = 0;
const waiting = new Map();

export async function read(what) {
  const response = await fetch(`/api/${what}`);
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

function enqueue(action, takeBody) {
  asked += 1;
  const headers = { "Content-Type": "application/json" };
  // One at a time, so that a button never comes up before it has gone down.
  queue = queue
    .then(() => fetch(`/api/do/${action}`, { method: "POST", headers, body: JSON.stringify(takeBody()) }))
    .catch(() => {}) // `follow` reports a lost stand, and puts the controls back as they really are
    .then(() => (answered += 1));
  return queue;
}

export const act = (action, body = {}) => enqueue(action, () => body);

/** For a slider: of the values that pile up behind a slow request, only the last is sent. */
export function slide(action, body) {
  const isQueued = waiting.has(action);
  waiting.set(action, body);
  if (isQueued) return;
  enqueue(action, () => {
    const latest = waiting.get(action);
    waiting.delete(action);
    return latest;
  });
}

/** `show` gets each state, and whether it already reflects everything that the user has done. */
export async function follow(show, showLost) {
  for (;;) {
    let pause = POLL_MS;
    if (!document.hidden) {
      const before = answered;
      const state = await read("state").catch(() => null);
      showLost(!state);
      if (state) show(state, before === asked);
      else pause = RETRY_MS;
    }
    await new Promise((resume) => setTimeout(resume, pause));
  }
}
