// Conveniences for the answer form, which works without them. The server reads all but plain numbers, and draws.

const form = document.getElementById("answers");
const READ_PAUSE = 700, DRAW_PAUSE = 2500, LONGEST_RETRY = 30000;

if (form?.dataset.preview) {
  const { groupMark, decimalMark } = document.getElementById("spoken-reading").dataset;
  const inputs = [...form.querySelectorAll("input[data-reading]")];
  const figures = [...form.querySelectorAll("[data-diagram]")];
  const ordinates = (figure) => figure.dataset.ordinates.split(" ").map((name) => form.elements[name]);
  const drawnFrom = (figure, key = "value") => JSON.stringify(ordinates(figure).map((input) => input[key].trim()));
  const drawn = new Map(figures.map((figure) => [figure, drawnFrom(figure, "defaultValue")]));
  const isStale = (figure) => drawn.get(figure) !== drawnFrom(figure);
  // By input: the text that the server last read, and how. The page came with the first.
  const read = new Map(inputs.map((input) => [input, { text: input.defaultValue }]));
  const isUnread = (input) => !plainReading(input) && read.get(input)?.text !== input.value;
  let timer, isAsking = false, retry = 0, finished = null;

  // A spelling that the server has once read as a field's own unit, such as kNm, needs no asking again.
  const ownUnits = new Set();
  const withUnit = (input, text) => {
    const [, number, unit] = /^\s*(\S+) +(\p{L}[\p{L}·*/]*)\s*$/u.exec(text) ?? [];
    return unit && { number, spelling: `${input.dataset.reading}|${unit}` };
  };
  function bare(input) {
    const typed = withUnit(input, input.value);
    return ownUnits.has(typed?.spelling) ? typed.number : input.value.trim();
  }
  function learn(input, text, field) {
    read.set(input, { text, field });
    input.dispatchEvent(new CustomEvent("read", { detail: field }));
    const typed = withUnit(input, text);
    if (typed && /[1-9]/.test(typed.number.split(/e/i)[0]) && plainReading(input, typed.number)?.note === field.note) ownUnits.add(typed.spelling);
  }

  // Null for anything that the server might read or print otherwise, such as 1,234 in English.
  function plainReading(input, text = bare(input)) {
    const value = Number(text.replace(",", ".")), size = Math.abs(value);
    const reading = (note) => ({ note, unreadable: false, readings: [] });
    if (!text || input.dataset.plain) return reading("");
    if ("whole" in input.dataset) return null;
    if (!/^-?\d{1,12}([.,]\d{1,15})?(e[-+]?\d{1,2})?$/i.test(text) || /e[-+]?[89]\d$/i.test(text)) return null;
    if (groupMark && /^-?[1-9]\d{0,2}([.,])\d{3}(?!\d)/.exec(text)?.[1] === groupMark) return null;
    if (Number(value.toPrecision(10)) !== value || size >= 1e8 || (size && size < 1e-5)) return null;
    return reading(input.dataset.reading.replace("{value}", String(value).replace("-", "−").replace(".", decimalMark)));
  }

  function show() {
    for (const input of inputs) {
      const known = read.get(input);
      const field = plainReading(input) ?? (known?.text === input.value && known.field);
      if (field) showReading(input, field);
    }
    for (const figure of figures) figure.classList.toggle("stale", isStale(figure));
    if (finished && !isUnread(finished)) speakReading();
  }

  function schedule(wait, hasPaused = true) {
    clearTimeout(timer);
    timer = setTimeout(refresh, Math.max(wait, retry), hasPaused);
  }

  // A diagram is drawn once the student leaves its ordinates, or pauses among them.
  async function refresh(hasPaused) {
    if (isAsking) return;
    const due = figures.filter((figure) => isStale(figure) && (hasPaused || !ordinates(figure).includes(document.activeElement)));
    if (due.length || inputs.some(isUnread)) {
      isAsking = true;
      const status = await ask(due).catch(() => 503);
      isAsking = false;
      if (status >= 400 && status < 429) return; // Signed out, or an old page: submitting will say so.
      // Previews are the first thing that a busy server drops.
      retry = status === 200 ? 0 : Math.min(LONGEST_RETRY, 2 * retry + 2000 * (1 + Math.random()));
      show();
    }
    if (inputs.some(isUnread)) schedule(READ_PAUSE, false);
    else if (figures.some(isStale)) schedule(DRAW_PAUSE);
  }

  async function ask(due) {
    const texts = inputs.map((input) => input.value), sources = due.map((figure) => drawnFrom(figure));
    const body = new URLSearchParams(new FormData(form));
    body.set("preview-diagrams", due.map((figure) => figure.dataset.diagram).join(" "));
    const response = await fetch(form.dataset.preview, { method: "POST", body, signal: AbortSignal.timeout?.(15000) });
    if (response.ok) {
      const preview = await response.json();
      inputs.forEach((input, index) => learn(input, texts[index], preview.fields[input.name]));
      due.forEach((figure, index) => {
        figure.innerHTML = preview.diagrams[figure.dataset.diagram];
        drawn.set(figure, sources[index]);
      });
    }
    return response.status;
  }

  // A screen reader hears how a field is read once, when the student leaves it, and not at every key.
  function speakReading() {
    const answer = finished.closest(".answer");
    finished = null;
    const note = answer.querySelector(".note").firstChild?.textContent;
    if (!note) return;
    const name = answer.querySelector(".symbol").textContent || answer.querySelector("label").textContent;
    document.getElementById("spoken-reading").textContent = `${name}: ${note}`;
  }

  function showReading(control, field) {
    const note = control.closest(".answer").querySelector(".note");
    if ("marked" in note.dataset) return;
    // Half-typed text is not yet a fault.
    const isFault = field.unreadable && (!control.closest(".answer").contains(document.activeElement) || field.readings.length > 0);
    note.classList.toggle("wrong", isFault);
    if (isFault) control.setAttribute("aria-invalid", "true");
    else control.removeAttribute("aria-invalid");
    if (note.textContent === field.note + field.readings.join("")) return;
    note.replaceChildren(field.note, ...field.readings.map((reading) =>
      Object.assign(document.createElement("button"), { type: "button", className: "reading", textContent: reading })));
  }

  form.addEventListener("input", (event) => {
    const note = event.target.closest(".answer")?.querySelector(".note");
    if (note && "marked" in note.dataset) {
      delete note.dataset.marked;
      note.replaceChildren();
    }
    // The reading that the page came with is gone once another has been shown.
    const control = event.target.closest(".answer")?.querySelector("[data-whole]") ?? event.target;
    if (!read.get(control)?.field) read.delete(control);
    show();
    if (inputs.some(isUnread)) schedule(READ_PAUSE, false);
    else schedule(DRAW_PAUSE);
  });
  form.addEventListener("change", (event) => {
    if (inputs.includes(event.target)) finished = event.target;
  });
  form.addEventListener("focusout", () => {
    // Later than the tap that caused it, so that nothing moves from under the finger.
    setTimeout(show, 350);
    schedule(350, false);
  });
  form.addEventListener("submit", (event) => setTimeout(() => event.defaultPrevented || clearTimeout(timer)));

  form.addEventListener("click", (event) => {
    if (!event.target.matches(".reading")) return;
    event.preventDefault();
    const control = event.target.closest(".answer").querySelector("input");
    control.value = event.target.textContent;
    control.focus();
    control.dispatchEvent(new Event("input", { bubbles: true }));
  });

  // Enter moves on: submitting by accident would cost an attempt.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input, select")) return;
    event.preventDefault();
    const controls = [...form.querySelectorAll("input, select, button.primary")].filter((each) => each.offsetParent && !each.disabled && !each.readOnly);
    controls[controls.indexOf(event.target) + 1]?.focus();
  });
}
