// Saves the answer form as it is typed. Until the server has it, the browser holds a copy, encrypted with a key
// that only this student's page is given, since lab computers are shared.

const form = document.getElementById("answers");
const box = document.getElementById("draft");
const PAUSE = 2000, LONGEST_WAIT = 10000, RETRY = 5000, PATIENCE = 20000;

const toHex = (bytes) => [...new Uint8Array(bytes)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
const fromHex = (text) => Uint8Array.from(text.match(/../g), (pair) => parseInt(pair, 16));
const areSame = (these, those) => Object.keys({ ...these, ...those }).every((name) => these[name] === those[name]);
const randomBytes = (count) => crypto.getRandomValues(new Uint8Array(count));

// Browsers offer encryption on HTTPS and localhost only. Without it, or without storage, nothing is held.
function heldCopy(name, secret) {
  const key = crypto.subtle?.importKey("raw", fromHex(secret), "AES-GCM", false, ["encrypt", "decrypt"]);
  let own = null, queue = Promise.resolve();
  const inTurn = (step) => (queue = queue.then(step).catch(() => null));
  async function opened(stored) {
    const [iv, sealed] = stored.split(" ").map(fromHex);
    return JSON.parse(new TextDecoder().decode(await crypto.subtle.decrypt({ name: "AES-GCM", iv }, await key, sealed)));
  }
  return {
    write: (value) => inTurn(async () => {
      const iv = randomBytes(12);
      const sealed = await crypto.subtle.encrypt({ name: "AES-GCM", iv }, await key, new TextEncoder().encode(JSON.stringify(value)));
      localStorage.setItem(name, own = `${toHex(iv)} ${toHex(sealed)}`);
      return true;
    }),
    read: () => inTurn(() => opened(own = localStorage.getItem(name))),
    // Another tab's copy is left for that tab, unless it holds these same answers.
    forget: (answers) => inTurn(async () => {
      const stored = localStorage.getItem(name);
      if (stored === own || areSame((await opened(stored)).answers, answers)) localStorage.removeItem(name);
    }),
  };
}

async function keepSaved() {
  const [status, fault, conflict] = ["status", "fault", "conflict"].map((id) => document.getElementById(`draft-${id}`));
  const controls = [...form.querySelectorAll(".answer :is(input, select):not([data-part])")];
  const seen = form.elements["draft-seen"];
  const copy = heldCopy(`draft ${box.dataset.url}`, box.dataset.key);
  const answers = () => Object.fromEntries(controls.map((control) => [control.name, control.value]));
  const answersAsLoaded = () => Object.fromEntries(controls.map((control) =>
    [control.name, control.defaultValue ?? control.querySelector("[selected]")?.value ?? ""]));
  const newStamp = () => toHex(randomBytes(8));
  let stamp = newStamp(), isUnsaved = false, isHeld = false, isSending = false, isLeaving = false, timer, dueBy;
  // What the server is known to have, and what it said of that. Null while that is in doubt.
  let stored = "unsaved" in box.dataset ? null : { answers: JSON.stringify(answersAsLoaded()), text: status.textContent };

  function setUnsaved(value) {
    isUnsaved = value;
    form.dataset.pending = value ? "yes" : ""; // for clock.js
  }

  async function hold() {
    isHeld = await copy.write({ answers: answers(), seen: `${seen.value} ${stamp}` });
  }

  function schedule(wait) {
    clearTimeout(timer);
    dueBy ??= Date.now() + LONGEST_WAIT;
    timer = setTimeout(save, Math.min(wait, dueBy - Date.now()));
  }

  function changed() {
    isLeaving = false;
    setUnsaved(stored?.answers !== JSON.stringify(answers()));
    if (!isUnsaved) {
      status.textContent = stored.text;
      return copy.forget(answers());
    }
    stamp = newStamp();
    status.textContent = conflict.hidden && !fault.textContent ? box.dataset.saving : "";
    hold();
    schedule(PAUSE);
  }

  function send(extra) {
    // The reply may be lost, and the next save must not then take this one for another tab's.
    const stamps = [...new Set([...seen.value.split(" "), stamp])];
    stamps.splice(50, stamps.length - 100);
    seen.value = stamps.join(" ");
    const body = new URLSearchParams({ ...answers(), ...extra, csrf_token: form.elements.csrf_token.value, "draft-seen": seen.value, "draft-stamp": stamp });
    return fetch(box.dataset.url, { method: "POST", body, keepalive: true, headers: { Accept: "application/json" }, signal: AbortSignal.timeout?.(PATIENCE) });
  }

  async function save(extra = {}) {
    clearTimeout(timer);
    dueBy = undefined;
    if (!isUnsaved || isSending || isLeaving || !conflict.hidden) return;
    isSending = true;
    const sent = stamp, sentAnswers = JSON.stringify(answers());
    stored = null;
    try {
      let response = await send(extra);
      if (response.status === 400 && (response = await fetch(box.dataset.url)).ok) {
        // Signed in again since this page was loaded.
        const { csrf_token } = await response.json();
        for (const field of document.querySelectorAll("[name=csrf_token]")) field.value = csrf_token;
        response = await send(extra);
      }
      if (response.status === 403) return failed(box.dataset.signedOut);
      if (response.status === 404) return failed(box.dataset.gone);
      if (response.status >= 500) return failed(box.dataset.busy);
      const reply = await response.json();
      if (isLeaving) return;
      fault.textContent = status.textContent = "";
      if (response.status === 409) conflict.hidden = false;
      else if (!response.ok) fault.textContent = reply.text;
      else saved(reply, sent, sentAnswers);
    } catch {
      failed(isHeld ? box.dataset.held : box.dataset.offline);
    } finally {
      isSending = false;
    }
  }

  function saved(reply, sent, sentAnswers) {
    stored = { answers: sentAnswers, text: reply.text };
    seen.value = stamp === sent ? reply.stamp : `${reply.stamp} ${stamp}`;
    setUnsaved(sentAnswers !== JSON.stringify(answers()));
    status.textContent = isUnsaved ? box.dataset.saving : reply.text;
    if (!isUnsaved) return copy.forget(answers());
    hold();
    schedule(PAUSE);
  }

  function failed(text) {
    status.textContent = "";
    if (fault.textContent !== text) fault.textContent = text;
    clearTimeout(timer);
    timer = setTimeout(save, RETRY * (1 + Math.random() / 2));
  }

  form.addEventListener("input", changed);
  form.addEventListener("submit", (event) => {
    if (event.submitter?.getAttribute("formaction") !== box.dataset.url) {
      // Offline, the browser's error page would replace the answers. It only guesses at that, so ask.
      if (navigator.onLine || confirm(box.dataset.sendAnyway)) isLeaving = true;
      else event.preventDefault();
      return;
    }
    event.preventDefault();
    const replaces = event.submitter.name === "draft-replace";
    if (replaces) conflict.hidden = true;
    stored = null;
    changed();
    save(replaces ? { "draft-replace": "1" } : {});
  });
  // From attachments.js, which submits without leaving the page while a file is on its way.
  form.addEventListener("sent", () => copy.forget(answers()));
  form.addEventListener("save-now", () => save());
  // After a test nothing that is saved counts by itself, so these answers need not wait for the choice between devices.
  form.addEventListener("too-late", () => {
    conflict.hidden = true;
    save({ "draft-replace": "1" });
  });
  // The page that these links lead to counts on the answers being saved.
  for (const link of document.querySelectorAll("a[data-after-saving]")) {
    link.addEventListener("click", async (event) => {
      if (!isUnsaved || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      while (isSending) await new Promise((resume) => setTimeout(resume, 50));
      await save();
      if (isUnsaved) box.scrollIntoView({ block: "nearest" });
      else location.assign(link.href);
    });
  }
  form.addEventListener("stayed", () => {
    isLeaving = false;
    save();
  });
  conflict.querySelector("a").addEventListener("click", async (event) => {
    event.preventDefault();
    isLeaving = true;
    await copy.forget(answers());
    location.replace(event.target.href);
  });
  addEventListener("online", () => save());
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  // A phone may end a hidden page without another event.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden && isSending && conflict.hidden && !isLeaving) send().catch(() => {});
    else save();
  });
  addEventListener("beforeunload", (event) => {
    if (isUnsaved && !isHeld && !isLeaving) event.preventDefault();
  });

  const held = await copy.read();
  if (isUnsaved) return;
  if ("unsaved" in box.dataset) return changed();
  if (!held) return;
  if (controls.every((control) => control.value === held.answers[control.name])) return copy.forget(answers());
  seen.value = held.seen;
  for (const control of controls.filter((each) => each.value !== held.answers[each.name])) {
    control.value = held.answers[control.name] ?? "";
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }
  save();
}

if (box) keepSaved();

// The server holds these answers now. The browser's copy would bring them back after the student has discarded them.
const question = document.getElementById("held-question")?.dataset;
if (question?.key) heldCopy(`draft ${question.url}`, question.key).forget(JSON.parse(question.answers));
