// The member's figure, copied from the statement, with room under it. On it z is tapped or dragged.
globalThis.boards = (() => {
  const SVG = "http://www.w3.org/2000/svg", LENGTH = 380;
  const marks = document.getElementById("spoken-reading")?.dataset;

  function shape(name, attributes, text) {
    const element = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text ?? "";
    return element;
  }

  // The largest of 1 and 5 times a power of ten that is no more than that.
  function roundStep(most) {
    const power = 10 ** Math.floor(Math.log10(most));
    return most >= 5 * power ? 5 * power : power;
  }

  const written = (number) => String(Number(number.toPrecision(6))).replace(".", marks.decimalMark);
  const snapped = (number, step) => Number((Math.round(number / step) * step).toPrecision(10));

  // NaN for what only the server can read, such as 12 kN or an English 1,234.
  function plain(text) {
    const bare = text.trim().replace("−", "-");
    const isGrouped = marks.groupMark && /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/.exec(bare)?.[1] === marks.groupMark;
    return /^[-+]?\d{1,12}([.,]\d{1,15})?$/.test(bare) && !isGrouped ? Number(bare.replace(",", ".")) : NaN;
  }

  // The grid is even, so that it tells nothing of where the loads are.
  function board(holder, { figure, length }, room) {
    const member = figure ? document.querySelectorAll(".statement > figure > svg")[figure] : null;
    const { x, y, width, height } = member?.viewBox.baseVal ?? { x: -30, y: 0, width: LENGTH + 60, height: 0 };
    const left = Math.min(x, -24), right = Math.max(x + width, LENGTH + 24);
    const svg = shape("svg", { viewBox: `${left} ${y} ${right - left} ${height + room}`, "aria-hidden": "true", "font-family": "Helvetica, Arial, sans-serif" });
    const copy = shape("g", { "fill-rule": "evenodd", "stroke-linejoin": "round" }), layer = shape("g", {});
    copy.append(...(member?.cloneNode(true).childNodes ?? []));
    svg.append(copy, layer);
    holder.prepend(svg);
    holder.hidden = false;
    const whole = Number(length), step = roundStep(whole / 40);
    return {
      svg, layer, left, right, top: y, bottom: y + height,
      x: (z) => LENGTH * z / whole,
      z: (along) => Math.min(whole, Math.max(0, along > LENGTH - 2 ? whole : snapped(whole * along / LENGTH, step))),
      point: (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse()),
    };
  }

  return { shape, roundStep, written, snapped, plain, board };
})();

for (const box of document.querySelectorAll(".picking")) {
  const input = box.querySelector("input"), board = boards.board(box.querySelector(".board"), box.dataset, 14);
  function show() {
    const x = board.x(boards.plain(input.value));
    const marker = { d: `M${x},${board.top}V${board.bottom}l7,13h-14l7,-13`, class: "picked" };
    board.layer.replaceChildren(...(x >= 0 && x <= board.right ? [boards.shape("path", marker)] : []));
  }
  board.svg.addEventListener("click", (event) => {
    if (input.matches(":disabled")) return;
    input.value = boards.written(board.z(board.point(event).x));
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  input.addEventListener("input", show);
  show();
}
