// Tiers as columns behind the graph. A band has its `left` and `right` in the graph's own coordinates.
const BAND_GAP = 2;
const BAND_HEADING = 22;
const NEW_BAND = 22; // pixels, at least, for each of the two strips that make a new tier

// Fits the bands and the nodes, with room for the headings and the strips.
function fitBands(cy, bands, largestZoom) {
  const [left, right] = [bands[1].left, bands.at(-2).right];
  const { y1, y2, h } = cy.nodes().boundingBox();
  const room = { across: cy.width() - 2 * NEW_BAND, down: cy.height() - BAND_HEADING - 2 * FIT_PADDING };
  const zoom = Math.min(largestZoom, room.across / (right - left), room.down / h);
  const x = (cy.width() - zoom * (left + right)) / 2;
  cy.viewport({ zoom, pan: { x, y: (cy.height() + BAND_HEADING - zoom * (y1 + y2)) / 2 } });
}

// The band under a node that is being dragged lights up. The first and the last reach the canvas's sides.
function drawBands(layer, cy, bands) {
  const onScreen = (x) => x * cy.zoom() + cy.pan().x;
  const dragged = cy.nodes(":grabbed")[0]?.renderedPosition("x");
  bands.forEach(({ left, right, kind, label }, i) => {
    const from = i === 0 ? 0 : onScreen(left);
    const to = i === bands.length - 1 ? cy.width() : onScreen(right);
    const width = to - from - 2 * BAND_GAP;
    if (width <= 0) return;
    const aimed = from <= dragged && dragged < to ? " mv-aimed" : "";
    const group = svg(layer, "g", { class: `mv-band mv-${kind}${aimed}` });
    svg(group, "rect", { x: from + BAND_GAP, y: 2, width, height: cy.height() - 4, rx: 7 });
    const upright = `translate(${(from + to) / 2 + 4},${cy.height() / 2}) rotate(-90)`;
    const place = kind === "new" ? { transform: upright, "text-anchor": "middle" } : { x: from + 9, y: 17 };
    svg(group, "text", place).textContent = label;
  });
}
