// Conveniences only: every page works without this file.

const marks = document.getElementById("marks");
async function awaitMarks() {
  for (let wait = 300; marks.querySelector("[data-waiting]"); wait = Math.min(wait * 1.5, 5000)) {
    await new Promise((resume) => setTimeout(resume, wait));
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

for (const form of document.querySelectorAll("form[data-confirm]")) {
  form.addEventListener("submit", (event) => {
    if (!confirm(form.dataset.confirm)) event.preventDefault();
  });
}

const zones = document.querySelector("select[data-local-zone]");
const localZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && [...zones.options].some((option) => option.value === localZone)) zones.value = localZone;
