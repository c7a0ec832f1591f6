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

const editor = document.querySelector("form[data-editor]");
const OF_THIS_VISIT = ["csrf_token", "form-id", "form-page"];
const keyOf = (path) => `problem-edit ${path}`;
const typedPairs = () => [...new FormData(editor)].filter(([name, value]) => typeof value === "string" && !OF_THIS_VISIT.includes(name));
const edits = (pairs) => JSON.stringify(pairs.filter(([name]) => name !== "form-seen"));

for (const saved of document.querySelectorAll("[data-saved-page]")) localStorage.removeItem(keyOf(saved.dataset.savedPage));

function keep() {
  editor.dataset.unsaved = "yes";
  const kept = { account: editor.dataset.editor, pairs: typedPairs() };
  localStorage.setItem(keyOf(location.pathname), JSON.stringify(kept));
}

let latest = 0;
let pause;

// The page that the server would show for these fields. Null if it did not answer, or a later request overtook this one.
async function pageFor(pairs, action) {
  clearTimeout(pause);
  const turn = ++latest;
  const body = editor.enctype === "multipart/form-data" ? new FormData() : new URLSearchParams();
  for (const name of OF_THIS_VISIT) body.append(name, editor.elements[name].value);
  for (const [name, value] of [...pairs, ["action", action]]) body.append(name, value);
  const html = await fetch(editor.getAttribute("action") ?? location.href, { method: "POST", body }).then((reply) => reply.text(), () => "");
  if (turn !== latest) return null;
  const page = new DOMParser().parseFromString(html, "text/html");
  const hasEditor = Boolean(page.querySelector("form[data-editor]"));
  document.getElementById("unreached").hidden = hasEditor;
  return hasEditor ? page : null;
}

function keepingFolds(change) {
  const open = [...document.querySelectorAll("details[id][open]")].map((each) => each.id);
  change();
  for (const id of open) document.getElementById(id)?.setAttribute("open", "");
}

function follow(page) {
  for (const part of document.querySelectorAll("[data-follows]")) {
    const fresh = page.getElementById(part.id);
    if (fresh && !fresh.isEqualNode(part) && !part.contains(document.activeElement)) part.replaceWith(fresh);
  }
  for (const control of editor.querySelectorAll(":is(input, select, textarea)[id]")) {
    control.ariaInvalid = page.getElementById(control.id)?.getAttribute("aria-invalid") ?? null;
  }
}

async function check() {
  const page = await pageFor(typedPairs(), "check");
  if (page) keepingFolds(() => follow(page));
}

async function redraw(pairs, action) {
  const left = document.activeElement;
  editor.inert = true; // what was typed meanwhile would be lost
  const page = await pageFor(pairs, action);
  editor.inert = false;
  if (!page) return left.focus();
  keepingFolds(() => {
    editor.replaceChildren(...page.querySelector("form[data-editor]").childNodes);
    follow(page);
  });
  const twin = document.getElementById(left.id) ?? [...editor.elements].find((each) => each.name === left.name && each.value === left.value);
  const next = editor.querySelector("[autofocus]") ?? twin;
  next?.focus();
  keep();
}

function restore(pairs) {
  const notice = document.getElementById("restored");
  notice.hidden = false;
  notice.querySelector("button").addEventListener("click", () => {
    localStorage.removeItem(keyOf(location.pathname));
    editor.dataset.unsaved = "";
    location.replace(location.pathname + location.search);
  });
  if (editor.dataset.live) return redraw(pairs, "check");
  const kept = new URLSearchParams(pairs);
  for (const control of editor.querySelectorAll("input:not([type=hidden], [type=file]), select, textarea, [name=form-seen]")) {
    if (["checkbox", "radio"].includes(control.type)) control.checked = kept.getAll(control.name).includes(control.value);
    else control.value = kept.get(control.name) ?? control.value;
  }
  editor.dataset.unsaved = "yes";
}

if (editor && !editor.querySelector("fieldset.locked")) {
  editor.addEventListener("input", (event) => {
    if (event.target.matches("[data-unchecked]")) return;
    if (editor.dataset.live && event.target.matches("[data-redraw]")) return redraw(typedPairs(), "check");
    if (editor.dataset.live) {
      clearTimeout(pause);
      pause = setTimeout(check, 400);
    }
    keep();
  });
  editor.addEventListener("submit", (event) => {
    clearTimeout(pause);
    if (!event.submitter?.matches("[data-redraw]")) return;
    event.preventDefault();
    editor.dataset.unsaved = "yes";
    redraw(typedPairs(), event.submitter.value);
  });
  editor.classList.add("scripted");
  const kept = JSON.parse(localStorage.getItem(keyOf(location.pathname)));
  if (editor.dataset.unsaved) keep();
  else if (kept?.account === editor.dataset.editor && edits(kept.pairs) !== edits(typedPairs())) restore(kept.pairs);
}
