// Conveniences only: the editors work without this file.

for (const form of document.querySelectorAll("form[data-unsaved]")) {
  form.addEventListener("input", () => (form.dataset.unsaved = "yes"));
  form.addEventListener("submit", () => (form.dataset.unsaved = ""));
  addEventListener("beforeunload", (event) => form.dataset.unsaved && event.preventDefault());
}

const caret = document.querySelector("[data-caret]");
if (caret) {
  const source = document.getElementById("text");
  const showLine = () => {
    const line = source.value.slice(0, source.selectionStart).split("\n").length;
    caret.textContent = `(${caret.dataset.caret.replace("#", line)})`;
  };
  for (const event of ["click", "keyup"]) source.addEventListener(event, showLine);
}

const schemeForm = document.querySelector("form[data-figure]");
if (schemeForm) {
  const redrawButton = schemeForm.querySelector("[data-without-script]");
  let latest = 0;
  const showSegments = () => {
    for (const segment of schemeForm.querySelectorAll("[data-segment]")) {
      segment.hidden = Number(segment.dataset.segment) > Number(schemeForm.elements.count.value);
    }
  };
  const redraw = async () => {
    showSegments();
    const turn = ++latest;
    const body = new URLSearchParams(new FormData(schemeForm));
    const response = await fetch(schemeForm.dataset.figure, { method: "POST", body }).catch(() => null);
    const html = response?.ok && !response.redirected ? await response.text() : "";
    if (turn !== latest) return;
    // A figure that could not be fetched must not stay to mislead.
    document.getElementById("sketch").innerHTML = html;
    redrawButton.hidden = Boolean(html);
  };
  redrawButton.hidden = true;
  showSegments();
  schemeForm.addEventListener("input", redraw);
}
