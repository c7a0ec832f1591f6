// axe's violations on the page as it is now. It is slow, so nothing is checked twice without cause.
async ({ tags, seenLooks }) => {
  // A picture is read by its label, and axe would walk all its strokes.
  for (const picture of document.querySelectorAll("svg[role=img][aria-label]")) picture.replaceChildren();

  axe.configure({ noHtml: true }); // or it would copy the markup of all that passes, too
  const brief = { resultTypes: ["violations"], preload: false, selectors: false, elementRef: true };
  const run = async (include, options) =>
    (await axe.run({ include, exclude: "math > *" }, { ...options, ...brief })).violations.map(
      ({ id, nodes }) => `${id} (${nodes.length}): ${nodes[0].element.outerHTML.slice(0, 160)}`,
    );
  const allButContrast = { runOnly: tags, rules: { "color-contrast": { enabled: false } } };
  if (!seenLooks) return { looks: [], faults: await run([document], allButContrast) };

  const visible = [...document.querySelectorAll("body *:not(math *)")].filter((each) => each.checkVisibility());
  const showsMore = visible.some((each) => !window.wasVisible?.has(each));
  window.wasVisible = new Set(visible);

  // Contrast is measured once for each kind of text on each background.
  const backdrop = (element) => {
    if (!element) return "";
    const { background, opacity } = getComputedStyle(element);
    const isClear = background.startsWith("rgba(0, 0, 0, 0) none") && opacity === "1";
    return (isClear ? "" : background + opacity) + backdrop(element.parentElement);
  };
  const hasText = (each) =>
    each.matches("input, select, textarea")
      ? each.value && !each.disabled
      : [...each.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && /[\p{L}\d]{2}/u.test(node.data));
  const samples = new Map();
  for (const each of visible.filter(hasText)) {
    const { color, fontSize, fontWeight } = getComputedStyle(each);
    samples.set([each.localName, each.className, each.type, color, fontSize, fontWeight, backdrop(each)].join(), each);
  }
  for (const look of seenLooks) samples.delete(look);

  const faults = await run(
    [document],
    showsMore ? allButContrast : { runOnly: ["target-size", "scrollable-region-focusable"] },
  );
  if (samples.size) faults.push(...(await run([...samples.values()], { runOnly: ["color-contrast"] })));
  return { looks: [...samples.keys()], faults };
}
