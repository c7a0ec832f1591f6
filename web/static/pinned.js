// Keeps the figure and the data above the answer fields, where the statement has scrolled out of sight.

const pinned = document.querySelector(".pinned");
if (pinned) {
  const parts = document.querySelectorAll(".statement > figure > svg, .statement > .data, .statement > .profiles");
  pinned.querySelector("div").append(...[...parts].map((part) => part.cloneNode(true)));
  for (const table of pinned.querySelectorAll(".profiles")) table.open = false;
  pinned.hidden = false;

  // A phone's keyboard shrinks and shifts the visual viewport alone, which CSS cannot follow.
  function fit() {
    pinned.style.setProperty("--visible-height", `${visualViewport.height}px`);
    pinned.style.top = `calc(${visualViewport.offsetTop}px + var(--clock, 0px))`;
    pinned.classList.toggle("loose", visualViewport.height < 240 || visualViewport.scale > 1.3);
  }

  function uncoverFocus() {
    const focused = document.activeElement;
    if (!pinned.offsetHeight || !focused.matches(".pinned ~ * *")) return;
    const covered = pinned.getBoundingClientRect().bottom - (focused.closest("tr, .in-parts label, .answer") ?? focused).getBoundingClientRect().top;
    if (covered > 0) scrollBy(0, -covered - 4);
  }

  fit();
  visualViewport.addEventListener("scroll", fit);
  visualViewport.addEventListener("resize", () => {
    fit();
    requestAnimationFrame(uncoverFocus);
  });
  // A tapped control is in sight already, and must not move from under the finger.
  document.addEventListener("focusin", (event) => event.target.matches(":focus-visible") && requestAnimationFrame(uncoverFocus));
  document.addEventListener("input", (event) => event.isTrusted && uncoverFocus());
}
