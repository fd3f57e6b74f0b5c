// Badges and captions beside nodes. They cover no node, no arrowhead and no other label.
const NEAR_GAPS = [0.5, 9, 20, 34, 52];
const FAR_GAP_STEP = 18;
const SURE_OF_A_PLACE = 3; // the first captions and the first badge look for one all over the canvas
const COMPASS = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];
const ARROWHEAD = 15; // the longest, at a zoom of 1

const boxAround = (x, y, across, down) => ({
  x,
  y,
  x1: x - across,
  x2: x + across,
  y1: y - down,
  y2: y + down,
});

function arrowheads(cy) {
  const half = (ARROWHEAD * cy.zoom()) / 2;
  return cy
    .edges(".forward, .backward, .share, .foreign")
    .toArray()
    .flatMap((edge) => {
      const ends = { source: edge.renderedSourceEndpoint(), target: edge.renderedTargetEndpoint() };
      const pointed = Object.keys(ends).filter((end) => edge.style(`${end}-arrow-shape`) !== "none");
      return pointed.map((end) => {
        const tip = ends[end];
        const from = edge.controlPoints()?.length
          ? edge.renderedControlPoints()[0]
          : ends[end === "source" ? "target" : "source"];
        const back = half / (Math.hypot(from.x - tip.x, from.y - tip.y) || 1);
        return boxAround(
          tip.x + (from.x - tip.x) * back,
          tip.y + (from.y - tip.y) * back,
          half + 2,
          half + 2,
        );
      });
    });
}

// Nearest first. Captions try below their node first, and badges above.
function* placesBeside(own, half, radius, kind, reach) {
  const gaps = [...NEAR_GAPS];
  while (gaps.at(-1) < reach) gaps.push(gaps.at(-1) + FAR_GAP_STEP);
  for (const gap of gaps) {
    for (const [dx, dy] of COMPASS) {
      const x = (own.x1 + own.x2) / 2 + dx * (own.w / 2 + half + gap);
      const y = (own.y1 + own.y2) / 2 + (kind === "caption" ? -dy : dy) * (own.h / 2 + radius + gap);
      yield { ...boxAround(x, y, half, radius), gap };
    }
  }
}

// Badges come best first. A line that leads to a label goes `under` the graph, where it can hide nothing.
function drawLabels({ under, over }, cy, captions, badges, namesHidden) {
  if (!captions.length && !badges.length) return;
  const [nodes, clear] = [cy.nodes().map(boxOf), arrowheads(cy)];
  const [width, height, radius] = [cy.width(), cy.height(), 7 * typeScale(over.parentElement)];
  const inside = ({ x1, x2, y1, y2 }) => x1 >= 0 && y1 >= 0 && x2 <= width && y2 <= height;
  const misses = (box, others) => !others.some((other) => overlap(box, other));

  function draw(node, text, kind, mustShow) {
    const [own, half] = [boxOf(node), radius * (0.45 * text.length + 0.55)];
    if (!overlap(own, { x1: 0, y1: 0, x2: width, y2: height })) return false;
    const places = [...placesBeside(own, half, radius, kind, mustShow ? Math.max(width, height) : 0)];
    const allowed = (box) => inside(box) && misses(box, clear);
    let place = places.find((box) => allowed(box) && misses(box, nodes));
    if (mustShow) place ??= places.find(allowed); // where nodes fill the canvas
    if (!place) return false;
    clear.push(place);
    const rim = [Math.max(own.x1, Math.min(own.x2, place.x)), Math.max(own.y1, Math.min(own.y2, place.y))];
    if (place.gap > 1) svg(under, "path", { class: `mv-to-${kind}`, d: `M${rim}L${place.x},${place.y}` });
    const group = svg(over, "g", { class: `mv-${kind}`, "data-node": node.data("label") });
    svg(group, "rect", { x: place.x1, y: place.y1, width: 2 * half, height: 2 * radius, rx: radius });
    svg(group, "text", { x: place.x, y: place.y + 0.53 * radius }).textContent = text;
    return true;
  }

  function drawForSure({ node, text }, kind) {
    const isNamed = namesHidden && draw(node, `${node.data("label")}: ${text}`, kind, false);
    if (!isNamed) draw(node, text, kind, true);
  }

  const [best, ...others] = badges;
  if (best) drawForSure(best, "label");
  for (const caption of captions.slice(0, SURE_OF_A_PLACE)) drawForSure(caption, "caption");
  for (const { node, text } of captions.slice(SURE_OF_A_PLACE)) draw(node, text, "caption", false);
  for (const { node, text } of others) draw(node, text, "label", false);
}
