// The marking desk's viewer and keys. Without this file the pictures stand one under another.

const desk = document.getElementById("desk"), viewer = document.getElementById("viewer");
const actions = { n: () => desk.querySelector("#skip button")?.click() };

if (viewer) {
  const pictures = [...viewer.querySelectorAll("img")].map((image) => ({ image, turns: 0, zoom: 1 }));
  let shown = 0;

  // A turned picture takes its old room in the layout, so its frame is sized by hand.
  function show() {
    pictures.forEach((each, index) => (each.image.parentNode.hidden = index !== shown));
    document.getElementById("picture-number")?.replaceChildren(`${shown + 1}/${pictures.length}`);
    const { image, turns, zoom } = pictures[shown];
    if (!image.naturalWidth) return;
    const [width, height] = turns % 2 ? [image.naturalHeight, image.naturalWidth] : [image.naturalWidth, image.naturalHeight];
    const scale = zoom * Math.min(viewer.offsetWidth / width, viewer.offsetHeight / height);
    const middle = [(viewer.scrollLeft + viewer.clientWidth / 2) / viewer.scrollWidth, (viewer.scrollTop + viewer.clientHeight / 2) / viewer.scrollHeight];
    Object.assign(image.style, { width: `${image.naturalWidth * scale}px`, rotate: `${turns * 90}deg` });
    Object.assign(image.parentNode.style, { width: `${Math.floor(width * scale)}px`, height: `${Math.floor(height * scale)}px` });
    viewer.scrollTo(middle[0] * viewer.scrollWidth - viewer.clientWidth / 2, middle[1] * viewer.scrollHeight - viewer.clientHeight / 2);
  }

  const changing = (change) => () => {
    change(pictures[shown]);
    show();
  };
  const zooming = (factor) => changing((picture) => (picture.zoom = Math.min(8, Math.max(1, picture.zoom * factor))));
  Object.assign(actions, {
    "+": zooming(1.5),
    "=": zooming(1.5),
    "-": zooming(1 / 1.5),
    r: changing((picture) => (picture.turns = (picture.turns + 1) % 4)),
    p: changing(() => (shown = (shown + 1) % pictures.length)),
  });
  for (const button of desk.querySelectorAll("#picture-tools button")) {
    button.addEventListener("click", (event) => {
      actions[button.dataset.key]();
      if (event.detail) viewer.focus({ preventScroll: true }); // or Enter would press it again
    });
  }
  viewer.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1) viewer.scrollBy(-event.movementX, -event.movementY);
  });
  viewer.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zooming(event.deltaY < 0 ? 1.15 : 1 / 1.15)();
  }, { passive: false });
  for (const { image } of pictures) image.addEventListener("load", show);
  addEventListener("resize", show);
  viewer.classList.add("scripted");
  document.getElementById("picture-tools").hidden = false;
  show();
}

const form = document.getElementById("desk-mark");
function showPoints() {
  const lost = [...form.querySelectorAll("[data-cost]:checked")].reduce((sum, box) => sum + Number(box.dataset.cost), 0);
  form.elements.points.placeholder = Math.max(0, desk.dataset.outOf - lost).toLocaleString(document.documentElement.lang);
}
form?.addEventListener("change", showPoints);
if (form) showPoints();

desk.querySelector(".keys").hidden = false;
desk.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (event.key === "Escape") return viewer?.focus();
  if (event.target.matches("input[type=text]") || (event.key === "Enter" && event.target.matches("a, button, summary"))) return;
  // A Russian layout has other letters on the same keys.
  const key = (/^[a-z]$/i.test(event.key) ? event.key : /^Key(.)$/.exec(event.code)?.[1] ?? event.key).toLowerCase();
  const control = [...(form?.querySelectorAll("[data-key]") ?? [])].find((each) => each.dataset.key === key);
  if (!actions[key] && !control) return;
  event.preventDefault();
  if (key === "enter" && performance.now() < 1000) return; // a second press, meant for the sheet before
  if (actions[key]) actions[key]();
  else if (control.type === "text") control.focus();
  else control.click();
});
