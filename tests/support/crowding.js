// Controls that are cut off or lie over each other. A list may shorten its choice, which a tap shows whole.
() => {
  const named = (control) => control.outerHTML.replace(/\s+/g, " ").slice(0, 120);
  const controls = [...document.querySelectorAll("a[href], button, input, select, textarea, summary, label")]
    .filter((each) => each.checkVisibility() && !each.closest(".skip, .unseen, svg"));

  const isCutOff = (control) => {
    if (control.matches("button, .button, summary:not(.who)") && control.scrollWidth > control.clientWidth + 1) return true;
    const { left, right } = control.getBoundingClientRect();
    for (let box = control.parentElement; box; box = box.parentElement) {
      const { overflowX } = getComputedStyle(box);
      if (/auto|scroll/.test(overflowX)) return false; // whether it may scroll is judged apart
      if (overflowX === "visible" && !box.matches("html")) continue;
      const edges = box.getBoundingClientRect();
      if (left < edges.left - 1 || right > edges.right + 1) return true;
    }
  };

  // What floats or scrolls passes over or under the rest by design. Lines of text may touch by a few pixels.
  const layerOf = (each) => {
    const { position, overflow } = getComputedStyle(each);
    const moves = /fixed|sticky/.test(position) || (/auto|scroll/.test(overflow) && !each.matches("textarea"));
    return moves || !each.parentElement ? each : layerOf(each.parentElement);
  };
  const boxes = controls.flatMap((control) => [...control.getClientRects()].map((box) => ({ control, box })));
  const cross = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
  const overlaps = boxes.flatMap(({ control, box }, index) =>
    boxes
      .slice(index + 1)
      .filter((other) => cross(box, other.box) && !control.contains(other.control))
      .filter((other) => layerOf(control) === layerOf(other.control))
      .map((other) => `overlap: ${named(control)} and ${named(other.control)}`),
  );
  return [...controls.filter(isCutOff).map((control) => `cut-off: ${named(control)}`), ...overlaps];
}
