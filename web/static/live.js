// Pages that staff watch. Without this file they are reloaded by hand.

async function every(seconds, url, use) {
  for (;;) {
    await new Promise((resume) => setTimeout(resume, seconds * 1000));
    if (document.hidden) await new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));
    try {
      const response = await fetch(url, { redirect: "error" });
      if (response.ok) await use(response);
    } catch {
      // Offline for a moment, or signed out: what is shown says how old it is.
    }
  }
}

const waiting = document.querySelector("[data-state-url]");
let isSending = false;
document.addEventListener("submit", () => (isSending = true));
if (waiting) every(1, waiting.dataset.stateUrl, async (response) => {
  if ((await response.json()).state !== waiting.dataset.state && !isSending) location.replace(location.pathname);
});

const live = document.querySelector("[data-live]");
if (live) every(10, live.dataset.live, async (response) => {
  const html = await response.text();
  if (!live.contains(document.activeElement)) live.innerHTML = html;
});
