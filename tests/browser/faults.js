(root) => {
  const box = (element) => element.getBoundingClientRect();
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1.5
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1.5;
  const name = (element) => element.ariaLabel || element.textContent;
  const faults = [];

  // A list may scroll up and down; nothing else may be cut off.
  const controls = [...root.querySelectorAll("button, select, input:not([type=file]), textarea, .mv-learned")]
    .filter((element) => element.offsetWidth && !element.closest(".mv-chips, .mv-forest"));
  for (const control of controls) {
    const [own, frame] = [box(control), box(control.closest(".mv-card, .mv-page"))];
    const upright = control.closest(".mv-scroll, .mv-note") || (own.top >= frame.top - 1 && own.bottom <= frame.bottom + 1);
    const cut = !control.matches("select, input, textarea") && control.scrollWidth > control.clientWidth + 1;
    if (!upright || cut || own.left < frame.left - 1 || own.right > frame.right + 1) faults.push(`clipped: ${name(control)}`);
  }
  for (const table of root.querySelectorAll(".mv-scroll > table")) {
    if (box(table).right > box(table.parentElement).right + 1) faults.push(`too wide: ${table.className}`);
  }
  const fixed = controls.filter((control) => !control.closest(".mv-scroll, .mv-note, .mv-learned"));
  fixed.forEach((a, i) => fixed.slice(i + 1).forEach((b) => meet(box(a), box(b)) && faults.push(`${name(a)} on ${name(b)}`)));

  const host = root.querySelector(".mecviz-graph");
  const { left, top } = box(host);
  const nodes = host._cyreg.cy.nodes().map((node) => {
    const { x1, x2, y1, y2 } = node.renderedBoundingBox({ includeLabels: false });
    return { left: left + x1, right: left + x2, top: top + y1, bottom: top + y2 };
  });
  const badges = [...root.querySelectorAll(".mv-over g rect")].map(box);
  badges.forEach((badge, i) => [...nodes, ...badges.slice(i + 1)].some((other) => meet(badge, other)) && faults.push("a badge covers something"));
  const tips = host._cyreg.cy.edges().toArray().flatMap((edge) => [
    edge.style("source-arrow-shape") === "triangle" && edge.renderedSourceEndpoint(),
    edge.style("target-arrow-shape") === "triangle" && edge.renderedTargetEndpoint(),
  ]).filter(Boolean).map(({ x, y }) => ({ left: left + x - 2, right: left + x + 2, top: top + y - 2, bottom: top + y + 2 }));
  if (badges.some((badge) => tips.some((tip) => meet(badge, tip)))) faults.push("a badge covers an arrowhead");

  const tabs = [...root.querySelectorAll("[role=tab]")];
  if (new Set(tabs.map((tab) => box(tab).top)).size > 1) faults.push("the row of tabs wraps");
  if (matchMedia("(pointer: coarse)").matches) {
    const targets = [...root.querySelectorAll("button:not(.mv-term), select, input, textarea, summary")];
    for (const target of targets.filter((element) => element.offsetWidth)) {
      const { width, height } = box(target.closest("label") ?? target);
      if (Math.min(width, height) < 43.5) faults.push(`too small for a finger: ${name(target)}`);
    }
  }
  return faults;
}
