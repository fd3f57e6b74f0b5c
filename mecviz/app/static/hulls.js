// The cliques behind the graph. figures/hulls.py says what there is to draw, and this traces it round the nodes.
const MOAT = 6;
const TAG_HEIGHT = 20;
const FAR_OUTLINE = "M-1e5,-1e5H1e5V1e5H-1e5Z";

// The line that keeps `margin` away from some nodes, in the graph's own coordinates.
function outlineRound(cy, vertices, margin) {
  const nodes = vertices.map((v) => cy.getElementById(`n${v}`)[0]).filter(Boolean);
  const radius = Math.max(...nodes.map((node) => node.data("height"))) / 2 + margin;
  const ends = nodes.flatMap((node) => {
    const [{ x, y }, reach] = [node.position(), (node.data("width") - node.data("height")) / 2];
    return [x - reach, x + reach + 0.01].map((across) => ({ x: across, y })); // even a circle has two
  });
  const corners = convexHull(ends).filter((point, i, all) => point !== all.at(i - 1));
  const sides = corners.map((start, i) => {
    const end = corners[(i + 1) % corners.length];
    const scale = radius / (Math.hypot(end.x - start.x, end.y - start.y) || 1);
    const [dx, dy] = [(end.y - start.y) * scale, (start.x - end.x) * scale];
    return [start, end].map(({ x, y }) => `${(x + dx).toFixed(1)},${(y + dy).toFixed(1)}`);
  });
  const arcs = sides.map(([from, to]) => `A${radius},${radius} 0 0 1 ${from}L${to}`);
  return nodes.length ? `M${sides.at(-1)[1]}${arcs.join("")}Z` : "";
}

class Hulls {
  // `redraw` has the canvas draw the arrows of `this.order`.
  constructor(slot, host, cy, model, act, redraw, signal) {
    Object.assign(this, { cy, model, redraw, page: slot.closest(".mv-page") });
    this.layer = slot.appendChild(Object.assign(document.createElement("div"), { className: "mv-hulls" }));
    this.id = `mv-${Math.random().toString(36).slice(2)}`;

    cy.on("mousemove", ({ position }) => this.point(this.keyAt(position)));
    host.addEventListener("pointerleave", () => this.point(), { signal });
    cy.on("tap", ({ target, position }) => {
      const key = target === cy && this.keyAt(position);
      if (key) act("select_clique", key.split("-").map(Number));
    });
    for (const type of ["pointerover", "pointerout", "focusin", "focusout"]) {
      this.page.addEventListener(type, (event) => this.follow(event), { signal });
    }
  }

  // A finger leaves as soon as it has touched, so what it pointed at stays until the next touch.
  follow({ type, target, pointerType }) {
    if (type === "pointerout" && pointerType === "touch") return;
    const within = (selector) => (type.endsWith("out") ? null : target.closest?.(selector));
    const [box, tile] = [within(".mv-clique"), within("[data-order]")];
    if (tile !== this.tile) this.showOrder(tile);
    this.point(box?.dataset.clique, box);
  }

  showOrder(tile) {
    this.tile = tile;
    const vertices = tile?.dataset.order.split(" ");
    this.order = tile && { vertices, fate: tile.className };
    const names = vertices?.map((v) => this.cy.getElementById(`n${v}`).data("label"));
    if (tile && names.every(Boolean)) tile.title = names.join(", then ");
    this.redraw();
  }

  point(key, box) {
    if (key === this.pointed && box === this.box) return;
    Object.assign(this, { pointed: key, box });
    for (const each of this.page.querySelectorAll(".mv-clique")) {
      each.toggleAttribute("data-pointed", each.dataset.clique === key);
    }
    this.draw();
  }

  // Where hulls overlap, the one with the nearest tag.
  keyAt({ x, y }) {
    const picture = this.layer.firstChild;
    const point = picture && Object.assign(picture.createSVGPoint(), { x, y });
    const toTag = ({ tag_at: [left, top] }) => Math.hypot((x - left) / 2, y - top);
    const holds = ({ key }) => picture?.querySelector(`[data-hull="${key}"] .mv-wash`)?.isPointInFill(point);
    const hulls = this.model.get("marks").hulls.filter((hull) => toTag(hull) < 14 || holds(hull));
    return hulls.sort((a, b) => toTag(a) - toTag(b))[0]?.key;
  }

  region([members, margin, strangers], classes, name) {
    const outline = outlineRound(this.cy, members, margin);
    const moats = strangers.map((v) => outlineRound(this.cy, [v], MOAT)).join("");
    const id = `${this.id}-${name}`;
    const ashore = moats && `clip-path="url(#${id}-ashore)"`;
    const cut = `<clipPath id="${id}-ashore"><path clip-rule="evenodd" d="${FAR_OUTLINE}${moats}"/></clipPath>
      <clipPath id="${id}-inside"><path d="${outline}"/></clipPath>
      <path class="mv-moats" d="${moats}" clip-path="url(#${id}-inside)"/>`;
    return `<g class="${classes}" data-hull="${name}">
      <path class="mv-wash" d="${outline}" ${ashore}/>
      <path class="mv-hatch" d="${outline}" fill="url(#${this.id})" ${ashore}/>${moats && cut}</g>`;
  }

  // A tag grows and shrinks with the graph, as far as it stays readable and modest.
  tag({ tag, tag_at: at }, classes) {
    const zoom = this.cy.zoom();
    const scale = Math.min(Math.max(zoom, 0.8), 1.15 * typeScale(this.layer)) / zoom;
    const half = 3.5 * tag.length + 7;
    return `<g class="mv-hull-tag ${classes}" transform="translate(${at}) scale(${scale.toFixed(2)})">
      <rect x="${-half}" y="${-TAG_HEIGHT / 2}" width="${2 * half}" height="${TAG_HEIGHT}" rx="${TAG_HEIGHT / 2}"/>
      <text y="4.2">${tag}</text></g>`;
  }

  // Each shape stays the same element from one state to the next, so that the styles can move it there.
  draw() {
    const { cy, box, pointed } = this;
    const { hulls: standing, chosen, scope } = this.model.get("marks");
    const own = box?.isConnected && box.dataset.hull && JSON.parse(box.dataset.hull);
    const hulls = own && !standing.some(({ key }) => key === own.key) ? [...standing, own] : standing;
    const foremost = (box && pointed) || chosen; // the others step back for it
    const isLit = ({ key }) => key === pointed || key === chosen;
    const stateOf = (hull) => `mv-${hull.standing} ${isLit(hull) ? "mv-lit" : foremost ? "mv-behind" : ""}`;
    const bandsOf = (hull) =>
      hull.bands.map((band, i) => {
        const isShown = hull.key === (pointed ?? chosen) || (hull.shows_band && !i);
        return this.region(
          band,
          `mv-prefix-band ${stateOf(hull)} ${isShown ? "" : "mv-away"}`,
          `${hull.key}-${i}`,
        );
      });
    const prefixSize = (hull) => hull.bands[0]?.[0].length ?? 0;
    const byPrefix = [...hulls].sort((a, b) => prefixSize(b) - prefixSize(a));
    const isDragging = cy.nodes(":grabbed").nonempty();
    const html = `<svg aria-hidden="true" class="${hulls.length > 4 ? "mv-many" : ""}"><g>
      <pattern id="${this.id}" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <path d="M3,0V7"/></pattern>
      <g>${scope ? this.region(scope, "mv-scope", "scope") : ""}</g>
      <g>${hulls.map((hull) => this.region(hull.region, `mv-hull ${stateOf(hull)}`, hull.key)).join("")}</g>
      <g>${byPrefix.flatMap(bandsOf).join("")}</g>
      <g>${hulls.map((hull) => (hull.tag && !isDragging ? this.tag(hull, stateOf(hull)) : "")).join("")}</g>
    </g></svg>`;
    const view = `translate(${cy.pan().x},${cy.pan().y}) scale(${cy.zoom()})`;
    const placed = html.replace("<g>", `<g transform="${view}">`);
    if (placed !== this.drawn) morph(this.layer, placed);
    this.drawn = placed;
  }
}

// The arrows of one order of a clique, over its edges. One that goes against the knowledge stands out.
function drawOrder(layer, cy, { vertices, fate }) {
  const nodes = vertices.map((v) => cy.getElementById(`n${v}`));
  const head = Math.max(8, 14 * cy.zoom());
  const arrows = nodes.flatMap((tail, i) =>
    nodes.slice(i + 1).map((node) => [tail, tail.edgesWith(node)[0]]),
  );
  for (const [tail, edge] of arrows.filter(([, edge]) => edge)) {
    const isForward = edge.source().same(tail);
    const ends = [edge.renderedSourceEndpoint(), edge.renderedTargetEndpoint()];
    const [start, tip] = isForward ? ends : ends.reverse();
    const bend = edge.data("bent") ? edge.renderedControlPoints()[0] : start;
    const angle = Math.atan2(tip.y - bend.y, tip.x - bend.x);
    const neck = { x: tip.x - head * Math.cos(angle), y: tip.y - head * Math.sin(angle) };
    const isAgainst = edge.hasClass(isForward ? "backward" : "forward") && !edge.hasClass("implied");
    const group = svg(layer, "g", { class: `mv-order ${fate} ${isAgainst ? "mv-reversed" : ""}` });
    const d = `M${start.x},${start.y}Q${bend.x},${bend.y} ${neck.x},${neck.y}`;
    svg(group, "path", { d, fill: "none", "stroke-width": 0.28 * head });
    const transform = `translate(${tip.x},${tip.y}) rotate(${(180 * angle) / Math.PI})`;
    svg(group, "path", { d: `M0,0l${-head},${-head / 2}v${head}Z`, stroke: "none", transform });
  }
}
