// Keeps a concept question's ticks and its one text alike, since drafts know only the text.
for (const question of document.querySelectorAll(".answer.ticks")) {
  const whole = question.querySelector("[data-whole]"), ticks = [...question.querySelectorAll("[data-part]")];
  whole.disabled = false;
  question.addEventListener("input", ({ target }) => {
    if (target === whole) for (const tick of ticks) tick.checked = whole.value.split(", ").includes(tick.value);
    else whole.value = ticks.filter((tick) => tick.checked).map((tick) => tick.value).sort().join(", ");
  });
}
