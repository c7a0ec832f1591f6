// A drawn diagram. Its table is the answer, and works by itself; this keeps its rows joined, plots them, and lets
// a finger or a mouse fill them in. The text that drafts keep is that of grader/reading/drawings.py.
const STRETCH = /^(.*?)\.\.(.*?):(.*?)(?:\b(line|cap|cup)\b(.*?))?(?:\bpeak\b(.*?)(?:\bat\b(.*))?)?$/i;
const PARTS = ["start", "end", "first", "shape", "last", "peak", "place"], PLACES = ["start", "end", "place"];
const BULGES = { cap: 1, cup: -1 }, MOST_STRETCHES = 50;
const STRIP = 46, PLOT = 190, MARGIN = 24, GRIP = 26;
const { shape, written, plain } = boards;

function rowsIn(text) {
  const spelt = text.replace(/→|->/g, " line ").replaceAll("∩", " cap ").replaceAll("∪", " cup ").replaceAll("…", "..");
  return spelt.split(/[;\n]/).map((part) => part.trim()).filter(Boolean).map((part) => {
    const found = STRETCH.exec(part)?.slice(1) ?? ["", "", part];
    const row = Object.fromEntries(PARTS.map((name, index) => [name, (found[index] ?? "").trim()]));
    return { ...row, shape: row.shape.toLowerCase() };
  });
}

function textOf(row) {
  const [start, end, first, form, last, peak, place] = PARTS.map((name) => row[name].replace(/[;；]/g, "﹔").replace(/[:：]/g, "﹕"));
  const extremum = BULGES[form] && (peak || place) ? `peak ${peak} at ${place}` : "";
  return `${start.replace(/\.$/, "")}..${end}: ${first} ${form && `${form} ${last}`} ${extremum}`.replace(/\s+/g, " ").trim();
}

// The rows of the table, which always run from one end of the member to the other.
function stretchTable(box, settings) {
  const whole = box.querySelector("[data-whole]"), body = box.querySelector("tbody"), blank = body.rows[0].cloneNode(true);
  const length = Number(settings.length), numbers = JSON.parse(settings.numbers);
  const control = (tr, name) => tr.querySelector(`[data-part=${name}]`);
  const texts = (tr) => Object.fromEntries(PARTS.map((name) => [name, control(tr, name).value.trim()]));
  const number = (name, text) => numbers[`${PLACES.includes(name) ? "z" : "value"} ${text}`] ?? plain(text);
  const used = (row) => PARTS.filter((name) => name !== "shape" && (name !== "last" || row.shape) && (BULGES[row.shape] || !["peak", "place"].includes(name)));

  function read(tr) {
    const row = texts(tr), values = Object.fromEntries(used(row).map((name) => [name, number(name, row[name])]));
    return { last: values.first, peak: NaN, place: NaN, ...values, shape: row.shape };
  }

  function made(row) {
    const tr = blank.cloneNode(true);
    for (const name of PARTS) control(tr, name).value = row[name] ?? "";
    return tr;
  }

  function tidy() {
    [...body.rows].forEach((tr, index, rows) => {
      const isLast = index === rows.length - 1, start = control(tr, "start"), end = control(tr, "end");
      start.value = index ? control(rows[index - 1], "end").value : "0";
      if (isLast) end.value = written(length);
      for (const [input, isFixed] of [[start, true], [end, isLast]]) Object.assign(input, { readOnly: isFixed, tabIndex: isFixed ? -1 : 0 });
      for (const each of tr.querySelectorAll("[name]")) each.removeAttribute("name");
      for (const each of tr.querySelectorAll(".unseen:not([data-words])")) each.textContent = `${settings.stretch.replace("{number}", index + 1)}: `;
      tr.cells[0].textContent = index + 1;
      tr.dataset.shape = control(tr, "shape").value;
      tr.querySelector(".join").hidden = isLast;
    });
  }

  function load() {
    const rows = [];
    let reached = 0;
    for (const row of rowsIn(whole.value).sort((a, b) => number("start", a.start) - number("start", b.start) || 0)) {
      if (number("start", row.start) > reached + 1e-6 * length) rows.push({ end: row.start });
      rows.push(row);
      reached = number("end", row.end);
    }
    if (!rows.length || reached < 0.995 * length) rows.push({});
    body.replaceChildren(...rows.map(made));
    tidy();
    // An extremum that only a curve can have must stay in sight until it is dealt with.
    rows.forEach((row, index) => row.peak && !BULGES[row.shape] && (body.rows[index].dataset.shape = "cap"));
  }

  // What needs no asking: plain numbers in order, and each row either whole or empty.
  function isPlain(tr) {
    const row = texts(tr), values = read(tr), given = used(row).filter((name) => row[name]);
    const has = (...names) => names.filter((name) => given.includes(name)).length;
    const isWhole = [0, row.shape ? 2 : 1].includes(has("first", "last")) && has("peak", "place") !== 1 && (has("first") || !has("peak"));
    const isInOrder = values.start <= values.end && !(values.place < values.start || values.place > values.end);
    return isWhole && isInOrder && given.every((name) => !Number.isNaN(plain(row[name])));
  }

  function save() {
    tidy();
    const rows = [...body.rows].map(texts);
    whole.value = rows.length > 1 || rows[0].first || rows[0].shape ? rows.map(textOf).join("; ") : "";
    whole.dataset.plain = [...body.rows].every(isPlain) ? "yes" : "";
  }

  // The two parts keep the function, as far as it is known.
  function cut(z) {
    const tr = [...body.rows].find((each) => read(each).start < z && z < read(each).end);
    if (!tr || body.rows.length >= MOST_STRETCHES) return null;
    const row = texts(tr), { start, end, first, last, place } = read(tr);
    const between = first + (last - first) * (z - start) / (end - start);
    const inner = !row.shape ? row.first : row.shape === "line" && !Number.isNaN(between) ? written(between) : "";
    const none = { peak: "", place: "" };
    const halves = [{ ...row, end: written(z), last: row.shape && inner, ...(place > z && none) }, { ...row, first: inner, ...(!(place > z) && none) }].map(made);
    tr.replaceWith(...halves);
    return halves[0];
  }

  function join(tr) {
    const next = tr.nextElementSibling, [own, other] = [tr, next].map(texts);
    const kept = own.first ? { ...own, last: own.shape && (other.shape ? other.last : other.first) || own.last } : other;
    const { peak, place } = kept.peak || kept.place ? kept : other;
    const joined = made({ ...kept, end: other.end, peak, place });
    next.remove();
    tr.replaceWith(joined);
    return joined;
  }

  return { whole, body, numbers, length, control, read, load, save, cut, join };
}

// Where things go on the page: along the member, or up a cross-section.
function frameOf(board, settings, rows) {
  const values = rows.flatMap((row) => [row.first, row.last, row.peak]).filter(Number.isFinite).map((each) => each * settings.upward);
  const size = Math.max(0, ...values.map(Math.abs)) || Number(settings.reach);
  const high = Math.max(0.45 * size, ...values.map((each) => 1.15 * each)), low = Math.min(-0.45 * size, ...values.map((each) => 1.15 * each));
  const step = boards.roundStep((high - low) / 30), isUpright = Boolean(settings.outline);
  const from = isUpright ? 170 : board.bottom + STRIP + PLOT - MARGIN, scale = (isUpright ? 190 : 2 * MARGIN - PLOT) / (high - low) * settings.upward;
  const across = (value) => from + (value - low * settings.upward) * scale;
  const height = (PLOT - 2 * MARGIN) / (settings.outline.includes(",-") ? 2 : 1), up = (z) => MARGIN + (1 - z) * height;
  return {
    isUpright, height, up, size: high - low,
    at: (z, value) => (isUpright ? [across(value), up(z)] : [board.x(z), across(value)]),
    value: ({ x, y }) => boards.snapped(((isUpright ? x : y) - from) / scale + low * settings.upward, step),
    z: ({ x, y }) => (isUpright ? boards.snapped(1 - (y - MARGIN) / height, 0.01) : board.z(x)),
  };
}

function outlineOf(row, frame, upward) {
  const { start, end, first, last, peak, place } = row, middle = (start + end) / 2;
  if (place > start && place < end && Number.isFinite(peak)) {
    return `L${frame.at(start, first)}Q${frame.at((start + place) / 2, peak)} ${frame.at(place, peak)}Q${frame.at((place + end) / 2, peak)} ${frame.at(end, last)}`;
  }
  const depth = (BULGES[row.shape] ?? 0) * upward * Math.max(0.45 * Math.abs(last - first), 0.1 * frame.size);
  return `L${frame.at(start, first)}Q${frame.at(middle, (first + last) / 2 + depth)} ${frame.at(end, last)}`;
}

// What can be dragged on one stretch. The ends' grips stand a little inside it, so that each side of a cut has its own.
function gripsOf(row, frame, length) {
  const inset = frame.isUpright ? 0 : Math.min(0.025 * length, (row.end - row.start) / 4), middle = (row.start + row.end) / 2;
  const grips = row.shape ? [["first", row.start + inset], ["last", row.end - inset]] : [["first", middle]];
  if (BULGES[row.shape]) grips.push(["peak", row.place >= row.start && row.place <= row.end ? row.place : middle]);
  const resting = (name) => (name === "peak" ? (row.first + row.last) / 2 : 0) || 0;
  return grips.map(([name, z]) => ({ name, value: row[name], at: frame.at(z, Number.isFinite(row[name]) ? row[name] : resting(name)) }));
}

function plotted(board, frame, settings, rows) {
  const length = Number(settings.length), drawn = [], over = [];
  if (frame.isUpright) {
    const points = settings.outline.split(" ").map((each) => each.split(",")).map(([x, y]) => [60 + x * frame.height, frame.up(y)]);
    drawn.push(shape("polygon", { points: points.join(" "), class: "section" }));
    for (const z of [0, 1]) drawn.push(shape("path", { d: `M60,${frame.up(z)}L${frame.at(z, 0)}`, class: "guide" }));
  } else {
    drawn.push(shape("rect", { x: 0, y: board.bottom + 4, width: board.x(length), height: STRIP - 8, rx: 5, class: "strip" }));
    if (rows.length === 1) drawn.push(shape("text", { x: board.x(length / 2), y: board.bottom + 29, class: "prompt" }, settings.strip));
  }
  rows.forEach((row, index) => {
    if (!(row.start < row.end && row.start >= 0 && row.end <= 1.01 * length)) return;
    if (index && !frame.isUpright) {
      const x = board.x(row.start);
      over.push(shape("path", { d: `M${x},${board.top}V${board.bottom + STRIP + PLOT}`, class: "guide" }));
      over.push(shape("rect", { x: x - 19, y: board.bottom + 7, width: 38, height: STRIP - 14, rx: 5, class: "cut", "data-grip": "" }));
      over.push(shape("text", { x, y: board.bottom + 29, class: "cut-place" }, written(row.start)));
    }
    if (Number.isFinite(row.first + row.last)) drawn.push(shape("path", { d: `M${frame.at(row.start, 0)}${outlineOf(row, frame, settings.upward)}L${frame.at(row.end, 0)}`, class: "area" }));
    for (const { value, at: [cx, cy], name } of gripsOf(row, frame, length)) {
      const isSet = Number.isFinite(value), isAbove = !(value * settings.upward < 0);
      over.push(shape("circle", { cx, cy, r: GRIP, class: "reach", "data-grip": "" }), shape("circle", { cx, cy, r: 7, class: isSet ? "grip" : "grip unset", "data-grip": "" }));
      const repeats = name === "first" && row.shape && rows[index - 1]?.shape && rows[index - 1].last === value;
      if (isSet && !repeats) over.push(shape("text", { x: cx, y: cy + (isAbove ? -12 : 24) }, written(Number(value.toPrecision(4))).replace("-", "−")));
    }
  });
  const [x, y] = frame.at(0, 0), [plusX, plusY] = frame.isUpright ? [x + 40, y + 20] : [-14, y + (settings.upward > 0 ? -10 : 22)];
  // A frame's member stands alone, so it shows its nodes and its dashed side.
  if (settings.ends) {
    drawn.push(shape("path", { d: `M${x},${y + 6}H${board.x(length)}`, class: "guide" }));
    settings.ends.split(" ").forEach((name, side) => over.push(shape("text", { x: side ? board.x(length) + 16 : -16, y: board.bottom + 29 }, name)));
  }
  return [...drawn, shape("path", { d: `M${x},${y}L${frame.at(length, 0)}`, class: "axis" }), shape("text", { x: plusX, y: plusY, class: "prompt" }, "+"), ...over];
}

function edit(box) {
  const holder = box.querySelector(".board"), settings = holder.dataset, table = stretchTable(box, settings);
  const { whole, body, control } = table, cutter = box.querySelector(".cutter"), place = cutter.querySelector("input");
  const board = boards.board(holder, settings, settings.outline ? PLOT : STRIP + PLOT), rows = () => [...body.rows].map(table.read);
  let frame, drag = null, wasDragged = false;

  // The scale stays while a grip is held.
  function draw() {
    if (!drag) frame = frameOf(board, settings, rows());
    board.layer.replaceChildren(...plotted(board, frame, settings, rows()));
  }

  const changed = () => body.dispatchEvent(new Event("input", { bubbles: true }));

  function gripAt(point) {
    const isOnStrip = !frame.isUpright && point.y < board.bottom + STRIP;
    const grips = rows().flatMap((row, index) => (isOnStrip
      ? [{ name: "end", at: [board.x(row.end), point.y] }].filter(() => index < body.rows.length - 1)
      : gripsOf(row, frame, table.length)).map((grip) => ({ ...grip, tr: body.rows[index], away: Math.hypot(grip.at[0] - point.x, grip.at[1] - point.y) })));
    return grips.filter((grip) => grip.away <= (isOnStrip ? 19 : GRIP)).sort((a, b) => a.away - b.away)[0];
  }

  function move({ name, tr }, point) {
    const row = table.read(tr), z = frame.z(point);
    if (name !== "end") control(tr, name).value = written(frame.value(point));
    if (name === "peak" && z > row.start && z < row.end) control(tr, "place").value = written(z);
    if (name === "end" && z > row.start && z < table.read(tr.nextElementSibling).end) control(tr, "end").value = written(z);
    changed();
  }

  function cutAtTyped() {
    const tr = table.cut(plain(place.value));
    place.setCustomValidity(tr ? "" : place.dataset.outside);
    if (!tr) return place.reportValidity(), place.setCustomValidity("");
    place.value = "";
    changed();
  }

  box.addEventListener("input", (event) => {
    if (event.target === place) return event.stopPropagation();
    if (event.target === whole) table.load();
    else table.save();
    draw();
  });
  whole.addEventListener("read", ({ detail }) => {
    Object.assign(table.numbers, detail.numbers);
    draw();
  });
  board.svg.addEventListener("touchstart", (event) => event.target.matches("[data-grip]") && event.preventDefault(), { passive: false });
  board.svg.addEventListener("pointerdown", (event) => {
    drag = whole.matches(":disabled") || !event.target.matches("[data-grip]") ? null : gripAt(board.point(event));
    wasDragged = false;
    if (drag) board.svg.setPointerCapture(event.pointerId), (drag.from = board.point(event));
  });
  board.svg.addEventListener("pointermove", (event) => {
    const point = board.point(event);
    // A tap wobbles, and must not round a typed value.
    if (drag && (wasDragged ||= Math.hypot(point.x - drag.from.x, point.y - drag.from.y) > 8)) move(drag, point);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    board.svg.addEventListener(type, () => {
      if (!drag) return;
      if (!wasDragged && type === "pointerup") control(drag.tr, drag.name).focus();
      [drag, wasDragged] = [null, true];
      draw();
    });
  }
  board.svg.addEventListener("click", (event) => {
    if (wasDragged || whole.matches(":disabled")) return;
    const point = board.point(event), z = frame.z(point), index = rows().findIndex((row) => z <= row.end);
    if (frame.isUpright || point.y > board.bottom + STRIP) body.rows[index] && control(body.rows[index], "first").focus();
    else if (point.y > board.bottom && table.cut(z)) changed();
  });
  body.addEventListener("click", ({ target }) => {
    if (!target.closest(".join button")) return;
    const joined = table.join(target.closest("tr"));
    changed();
    control(joined, "shape").focus();
  });
  cutter.querySelector("button").addEventListener("click", cutAtTyped);
  place.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !place.value.trim()) return;
    event.preventDefault();
    event.stopPropagation();
    cutAtTyped();
  });

  Object.assign(whole, { disabled: false }).dataset.reading = "";
  box.classList.add("scripted");
  cutter.hidden = false;
  box.querySelector("table").before(cutter);
  table.load();
  draw();
}

document.querySelectorAll(".answer.drawing").forEach(edit);
