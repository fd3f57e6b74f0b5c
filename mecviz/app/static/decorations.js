// What cytoscape cannot draw: the arrow that a tap would add.
const SVG = "http://www.w3.org/2000/svg";

// The page's type grows on a wide screen, and what is measured in pixels grows with it.
const typeScale = (element) => parseFloat(getComputedStyle(element).fontSize) / 12.5;
const boxOf = (node) => node.renderedBoundingBox({ includeLabels: false, includeOverlays: false });
const overlap = (a, b) => a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2;

function svg(parent, name, attributes = {}) {
  const element = parent.appendChild(document.createElementNS(SVG, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

function convexHull(points) {
  const sorted = [...points].sort((a, b) => a.x - b.x || a.y - b.y);
  const turn = (o, a, b) => (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x);
  const side = (run) =>
    run.reduce((hull, point) => {
      while (hull.length > 1 && turn(hull.at(-2), hull.at(-1), point) <= 0) hull.pop();
      return [...hull, point];
    }, []);
  return [...side(sorted), ...side(sorted.reverse())];
}

function drawPreview(layer, cy, { edge, backward, answer }) {
  const text = answer?.words;
  const ends = [edge.renderedSourceEndpoint(), edge.renderedTargetEndpoint()];
  const [start, tip] = backward ? ends.reverse() : ends;
  const bent = edge.data("bent"); // which gets the head alone
  const [tail, head] = [bent ? edge.renderedControlPoints()[0] : start, Math.max(8, 15 * cy.zoom())];
  const length = bent ? head : Math.hypot(tip.x - tail.x, tip.y - tail.y);
  const angle = Math.atan2(tip.y - tail.y, tip.x - tail.x);
  const transform = `translate(${tip.x},${tip.y}) rotate(${(180 * angle) / Math.PI})`;
  const d = `M0,0l${-head},${-head / 2}v${0.38 * head}H${-length}v${0.24 * head}H${-head}v${0.38 * head}Z`;
  svg(layer, "path", { class: "mv-preview", transform, d });
  if (!text) return;
  const group = svg(layer, "g", { class: "mv-tip" });
  const [back, words] = [svg(group, "rect"), svg(group, "text")];
  words.textContent = text;
  const radius = 9 * typeScale(layer.parentElement);
  const half = words.getComputedTextLength() / 2 + 0.7 * radius;
  // Beside the edge's middle, on its upper side, clear of the pointer.
  const upper = Math.cos(angle) < 0 ? -1 : 1;
  const places = [8, 24, 44, 70, 110].flatMap((gap) => [upper, -upper].map((side) => {
    const [nx, ny] = [side * Math.sin(angle), -side * Math.cos(angle)];
    const away = gap + Math.abs(nx) * half + Math.abs(ny) * radius;
    const x = Math.max(half, Math.min(cy.width() - half, (tail.x + tip.x) / 2 + nx * away));
    return boxAround(x, Math.max(radius, (tail.y + tip.y) / 2 + ny * away), half, radius);
  }));
  const heads = arrowheads(cy);
  const { x, y } = places.find((box) => !heads.some((other) => overlap(box, other))) ?? places[0];
  group.setAttribute("transform", `translate(${x},${y})`);
  for (const [key, value] of Object.entries({ x: -half, y: -radius, width: 2 * half, height: 2 * radius, rx: 4 })) back.setAttribute(key, value);
  words.setAttribute("y", 0.4 * radius);
}
