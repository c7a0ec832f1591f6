// Conveniences only: every page works without this file.

const marks = document.getElementById("marks");
async function awaitMarks() {
  for (let wait = 600; marks.querySelector("[data-waiting]"); wait = Math.min(wait * 2, 15000)) {
    // Unevenly, so that a class that was turned away together does not come back together.
    await new Promise((resume) => setTimeout(resume, wait * (1 + Math.random() / 4)));
    if (document.hidden) await new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));
    try {
      const response = await fetch(marks.dataset.source);
      const html = response.ok ? await response.text() : "";
      // Replacing it with the same text would make a screen reader repeat it.
      if (html && !html.includes("<h2 data-waiting")) marks.innerHTML = html;
    } catch {
      // The phone is offline for a moment: ask again.
    }
  }
}
if (marks) awaitMarks();

for (const question of document.querySelectorAll("input[name=confirm-question]")) {
  question.disabled = true; // Asked here, so the server need not ask.
  question.form.addEventListener("submit", (event) => {
    if (!confirm(question.value)) event.preventDefault();
  });
}

// An open menu would cover what the keyboard or the pointer has moved on to.
for (const type of ["click", "focusin", "keydown"]) {
  document.addEventListener(type, (event) => {
    const menu = document.querySelector(".menu[open]");
    if (!menu) return;
    if (event.key === "Escape") menu.querySelector("summary").focus();
    if (event.key === "Escape" || !menu.contains(event.target)) menu.open = false;
  });
}

// A fraction cannot break across lines, so one that is wider than the screen is set smaller.
function fitFormulas() {
  const formulas = [...document.querySelectorAll(".equation > math")];
  for (const formula of formulas) formula.style.removeProperty("--fit");
  const shares = formulas.map((formula) => formula.parentNode.clientWidth / formula.getBoundingClientRect().width);
  formulas.forEach((formula, index) => shares[index] < 1 && formula.style.setProperty("--fit", Math.max(0.6, 0.97 * shares[index])));
}
fitFormulas();
document.fonts.ready.then(fitFormulas);
addEventListener("resize", fitFormulas);

const zones = document.querySelector("select[data-local-zone]");
const localZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && [...zones.options].some((option) => option.value === localZone)) zones.value = localZone;

// A change of language loads the page anew, and what was typed into a staff form goes along.
const carried = () => [...document.querySelectorAll("form:has([name=form-seen]):not(.inline) :is(input, select, textarea)")]
  .filter((control) => control.name === "form-seen" || !["hidden", "password", "file"].includes(control.type));
const isBox = (control) => ["checkbox", "radio"].includes(control.type);
const placeOf = (control) => [new URL(control.form.getAttribute("action") ?? "", location).pathname, control.name, isBox(control) && control.value].join(" ");
let isTyped = Boolean(document.querySelector("form [role=alert].notice"));
document.addEventListener("input", () => (isTyped = true));
document.getElementById("language-menu").addEventListener("submit", () => {
  const typed = carried().map((control) => [placeOf(control), isBox(control) ? control.checked : control.value]);
  if (isTyped && typed.length) sessionStorage.typed = JSON.stringify(typed);
});
if (carried().length && sessionStorage.typed) {
  const typed = new Map(JSON.parse(sessionStorage.typed));
  delete sessionStorage.typed;
  isTyped = true;
  for (const control of carried().filter((each) => typed.has(placeOf(each)))) {
    control[isBox(control) ? "checked" : "value"] = typed.get(placeOf(control));
  }
}

// Unsaved edits of a problem show its key, and the next person at this computer may be a student.
document.querySelector(".account form")?.addEventListener("submit", () => {
  for (const key of Object.keys(localStorage)) if (key.startsWith("problem-edit ")) localStorage.removeItem(key);
});

// On a quick server, the second click of a double click lands on the next page.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && performance.now() < 1500 && event.target.closest("a, button")) event.preventDefault();
}, true);
