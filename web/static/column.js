// A column of points is typed as in a spreadsheet: Enter goes down, and saves after the last.

const form = document.getElementById("entering");
const boxes = [...form.querySelectorAll(".entering input")];
let isSaving = false;

form.addEventListener("keydown", (event) => {
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  const next = step && !event.isComposing && boxes.includes(event.target) && boxes[boxes.indexOf(event.target) + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
});
// The form of a change of language takes what is typed along.
for (const each of [form, document.getElementById("language-menu")]) each.addEventListener("submit", () => (isSaving = true));
addEventListener("beforeunload", (event) => {
  if (!isSaving && boxes.some((box) => box.value !== box.defaultValue)) event.preventDefault();
});
