// Shows a test's time. The server keeps it, so the page asks again now and then, and never relies on this device's date.

const clock = document.getElementById("clock");
const SOON = 300, ASK_EVERY = 30000, ASK_AT_THE_END = 3000;

if (clock) {
  const [timer, spoken] = ["timer", "status"].map((role) => clock.querySelector(`[role=${role}]`));
  const form = document.getElementById("answers");
  // Date.now() goes on while a phone sleeps, which performance.now() does not.
  let endsAt = Date.now() + clock.dataset.seconds * 1000, askedAt = Date.now(), wasUp = false;

  async function ask() {
    askedAt = Date.now();
    try {
      const { seconds, is_running } = await (await fetch(clock.dataset.url, { signal: AbortSignal.timeout?.(5000) })).json();
      endsAt = Date.now() + seconds * 1000;
      if (is_running) return;
      if (form?.dataset.pending) form.dispatchEvent(new Event("too-late"));
      else location.replace(form?.action ?? location.href);
    } catch {
      // Offline: the clock runs on by itself.
    }
  }

  function tick() {
    const seconds = Math.max(0, Math.ceil((endsAt - Date.now()) / 1000)), isUp = !seconds;
    const time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    timer.textContent = isUp ? clock.dataset.up : clock.dataset.left.replace("{time}", time);
    clock.classList.toggle("soon", seconds < SOON);
    const warning = isUp ? clock.dataset.up : seconds < SOON ? clock.dataset.soon : "";
    if (spoken.textContent !== warning) spoken.textContent = warning;
    if (isUp !== wasUp) {
      wasUp = isUp;
      form?.dispatchEvent(new Event("save-now"));
      for (const control of form?.querySelectorAll("fieldset, #submit-answers") ?? []) control.disabled = isUp;
    }
    if (Math.abs(Date.now() - askedAt) > (isUp ? ASK_AT_THE_END : ASK_EVERY)) ask();
  }

  tick();
  setInterval(tick, 250);
  document.addEventListener("visibilitychange", () => document.hidden || ask());
}
