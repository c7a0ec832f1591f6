// Conveniences for the answer form, which works without them. The server alone reads what is typed.

const form = document.getElementById("answers");
if (form) {
  let timer, latest = 0, finished = null;
  const schedule = (wait) => {
    clearTimeout(timer);
    timer = setTimeout(refresh, wait);
  };

  async function refresh() {
    const request = ++latest;
    let preview;
    try {
      const response = await fetch(form.dataset.preview, { method: "POST", body: new URLSearchParams(new FormData(form)) });
      if (!response.ok) return;
      preview = await response.json();
    } catch {
      return; // Offline for a moment, or signed out: submitting will say so.
    }
    if (request !== latest) return;
    for (const [name, field] of Object.entries(preview.fields)) showReading(name, field);
    for (const figure of form.querySelectorAll("[data-diagram]")) figure.innerHTML = preview.diagrams[figure.dataset.diagram];
    speakReading();
  }

  // A screen reader hears how a field is read once, when the student leaves it, and not at every key.
  function speakReading() {
    const answer = finished?.closest(".answer");
    finished = null;
    const note = answer?.querySelector(".note").firstChild?.textContent;
    if (!note) return;
    const name = answer.querySelector(".symbol").textContent || answer.querySelector("label").textContent;
    document.getElementById("spoken-reading").textContent = `${name}: ${note}`;
  }

  function showReading(name, field) {
    const control = document.getElementById(`answer-${name}`);
    const note = document.getElementById(`answer-${name}-note`);
    if (!note || "marked" in note.dataset) return;
    // Half-typed text is not yet a fault.
    const isFault = field.unreadable && (document.activeElement !== control || field.readings.length > 0);
    note.classList.toggle("wrong", isFault);
    if (isFault) control.setAttribute("aria-invalid", "true");
    else control.removeAttribute("aria-invalid");
    if (note.textContent === field.note + field.readings.join("")) return;
    note.replaceChildren(field.note, ...field.readings.map((reading) =>
      Object.assign(document.createElement("button"), { type: "button", className: "reading", textContent: reading })));
  }

  form.addEventListener("input", (event) => {
    const note = document.getElementById(`${event.target.id}-note`);
    if (note && "marked" in note.dataset) {
      delete note.dataset.marked;
      note.replaceChildren();
    }
    latest++;
    schedule(350);
  });
  form.addEventListener("change", (event) => {
    finished = event.target;
    schedule(350);
  });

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
    const controls = [...form.querySelectorAll("input[type=text], select, button.primary")];
    controls[controls.indexOf(event.target) + 1]?.focus();
  });
}
