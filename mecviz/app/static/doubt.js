// What cytoscape has no edge for: pairs that a rival class joins, and how the rival under the pointer differs.
function drawLines(layer, cy, pairs, classes) {
  for (const pair of pairs) {
    const [from, to] = pair.map((v) => cy.getElementById(`n${v}`)[0]);
    if (!from || !to) continue; // it is outside the part that is drawn
    const bend = from
      .edgesWith(to)
      .filter((edge) => edge.data("bent"))[0]
      ?.renderedControlPoints()[0];
    const [start, end] = [from.renderedPosition(), to.renderedPosition()];
    const way = bend ? `Q${bend.x},${bend.y} ` : "L";
    svg(layer, "path", { class: classes, d: `M${start.x},${start.y}${way}${end.x},${end.y}` });
  }
}

function drawDoubt(layer, cy, dotted, differences) {
  drawLines(layer, cy, dotted, "mv-dotted");
  for (const [kind, pairs] of Object.entries(differences ?? {})) {
    drawLines(layer, cy, pairs, `mv-differs mv-${kind}`);
  }
}

// Calls `show` with the differences of the row that is pointed at or has the focus, and later with none.
function followRivals(page, show, signal) {
  let shown;
  const follow = ({ target, type }) => {
    const row = type.endsWith("out") ? null : target.closest?.("[data-differs]");
    if (row?.dataset.differs === shown) return;
    shown = row?.dataset.differs;
    show(shown && JSON.parse(shown));
  };
  for (const type of ["pointerover", "pointerout", "focusin", "focusout"]) {
    page.addEventListener(type, follow, { signal });
  }
}
