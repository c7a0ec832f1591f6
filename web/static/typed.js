// Keeps what is typed into a form that has no draft, for this tab, through a reload or a change of language.
// `data-kept` says what it was typed for: once that changes, it is dropped.

const PREFIX = "typed ";
const placeOf = (form) => PREFIX + new URL(form.getAttribute("action"), location).pathname;
const controlsOf = (form) => [...form.querySelectorAll(":is(input[type=text], select, textarea):not([data-part])")];

function keep(form) {
  const typed = Object.fromEntries(controlsOf(form).map((control) => [control.name, control.value]));
  sessionStorage.setItem(placeOf(form), JSON.stringify({ purpose: form.dataset.kept, typed }));
}

function restore(form) {
  if ("unsaved" in form.dataset) return keep(form);
  const { purpose, typed } = JSON.parse(sessionStorage.getItem(placeOf(form))) ?? {};
  const changed = purpose === form.dataset.kept ? controlsOf(form).filter((each) => (typed[each.name] ?? each.value) !== each.value) : [];
  if (!changed.length) return sessionStorage.removeItem(placeOf(form));
  for (const control of changed) control.value = typed[control.name];
  for (const control of changed) control.dispatchEvent(new Event("input", { bubbles: true }));
  form.closest("details")?.setAttribute("open", "");
}

document.addEventListener("input", ({ target }) => target.form?.matches("[data-kept]") && keep(target.form));
// Once the other scripts are listening.
document.addEventListener("DOMContentLoaded", () => document.querySelectorAll("form[data-kept]").forEach(restore));
document.querySelector("form[action$='/sign-out']")?.addEventListener("submit", () => {
  for (const name of Object.keys(sessionStorage)) if (name.startsWith(PREFIX)) sessionStorage.removeItem(name);
});
