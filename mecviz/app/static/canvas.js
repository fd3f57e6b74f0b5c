// Draws the model's scene and marks in the cytoscape.js instance of the explorer's ipycytoscape widget.
const FIT_PADDING = 15;
const LARGEST_FIT = 1.7;
const SKETCHING_ZOOM = 1.2;
const MOST_BENT_AROUND = 45;
const MOST_BENDING_WORK = 4000; // nodes × undecided edges, in a larger graph
const SMALLEST_LEGIBLE = 0.45;
const NAMING_ZOOM = 10 / 15; // at which names are 10 pixels high
const MOST_MAGNIFIED = 1.4;
const ROOM_TO_GROW = 40;
// From further out, a large graph's names and dashes cannot be made out, and both are slow to draw.
const FROM_AFAR = [
  { selector: "node", style: { label: "", "border-width": 4.5 } },
  { selector: "edge.implied", style: { "line-style": "solid" } },
];

// Hubs keep their names, and grow to keep them readable.
function hubsFromAfar(zoom) {
  const growth = Math.min(6, 1.25 ** Math.ceil(Math.log(0.8 / zoom) / Math.log(1.25)));
  const grown = (side) => `mapData(${side}, 0, 1000, 0, ${800 * growth})`;
  return { selector: "node.hub", style: { label: "data(label)", "font-size": 15 * growth, width: grown("width"), height: grown("height"), "z-index": 1 } };
}

class Canvas {
  // `slot` is the gap in the page that the widget's element, `host`, is laid over.
  constructor(host, slot, model, act, signal, ask) {
    Object.assign(this, { host, slot, model, cy: host._cyreg.cy, applied: {}, cursor: -1, widest: 1 });
    const { cy } = this;
    this.under = svg(slot, "svg", { class: "mv-under" });
    this.hulls = new Hulls(slot, host, cy, model, act, () => this.decorate(), signal);
    this.over = svg(slot, "svg", { class: "mv-over" });

    // Letting go of an edge redraws the graph unchanged, and the kernel's answer would queue behind that.
    const renderer = cy.renderer();
    cy.on("tap", "edge", () => queueMicrotask(() => (renderer.requestedFrame = false)));

    cy.on("tap", "edge", ({ target, position }) => {
      act("tap_edge", [...target.data("ends"), this.nearerSource(target, position)]);
      this.preview();
    });
    cy.on("tap", ({ target, position: { x, y } }) => target === cy && this.editing && act("add_node_at", [x, y]));
    cy.on("tap", () => this.editing && slot.focus({ preventScroll: true })); // for Delete and Escape
    cy.on("mousemove", "edge", ({ target, position }) => this.preview(target, this.nearerSource(target, position), ask));
    cy.on("mouseout", "edge", ({ target }) => target === this.pointed?.edge && this.preview());
    cy.on("tap", "node", ({ target }) => act("tap_node", [target.data("vertex")]));
    cy.on("dragfree", "node", ({ target }) => {
      this.bendEdges();
      act("drag", [target.data("vertex"), target.position("x"), target.position("y")]);
    });
    cy.on("mouseover mouseout", "*", ({ target, type }) => {
      if (target.isEdge() && matchMedia("(hover)").matches) target.toggleClass("hover", type === "mouseover");
      host.title = this.afar && type === "mouseover" && target.isNode() ? target.data("label") : "";
      host.style.cursor = type === "mouseover" ? "pointer" : "";
    });
    cy.on("zoom", () => model.get("scene").large && this.theme());
    cy.on("viewport drag", () => this.decorate());

    drawEdgesAfresh(renderer);
    followRivals(slot.closest(".mv-page"), (differences) => Object.assign(this, { differences }).decorate(), signal);
    followFingers(host, cy, signal);

    const early = { capture: true, passive: true, signal };
    // The plain wheel scrolls the notebook.
    host.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), early);
    // Cytoscape caches where it is on the page, but cells above it grow and shrink.
    for (const type of ["pointerdown", "pointerenter"]) {
      host.addEventListener(type, () => renderer.invalidateContainerClientCoordsCache(), early);
    }
    host.addEventListener("pointerleave", () => {
      cy.edges(".hover").removeClass("hover");
      this.preview();
    }, { signal });
    slot.addEventListener("keydown", (event) => this.key(event, act), { signal });
    slot.addEventListener("blur", () => cy.elements(".cursor").removeClass("cursor"), { signal });

    this.place();
    this.theme();
    this.update();
  }

  get editing() {
    return this.model.get("marks").editing;
  }

  get afar() {
    return Boolean(this.model.get("scene").large) && this.cy.zoom() * this.magnification < NAMING_ZOOM;
  }

  // Before a large graph's names go, they grow by as much as its widest node has room for.
  get magnification() {
    return Math.min(MOST_MAGNIFIED, 1 + ROOM_TO_GROW / this.widest);
  }

  stylesForTheZoom() {
    if (!this.model.get("scene").large || this.cy.zoom() >= NAMING_ZOOM) return [];
    if (this.afar) return [...FROM_AFAR, hubsFromAfar(this.cy.zoom())];
    return [
      { selector: "node", style: { "font-size": 15 * this.magnification } },
      { selector: "node.pill", style: { width: `mapData(width, 18, 1018, 8, ${8 + 1000 * this.magnification})` } },
    ];
  }

  // The very middle counts as the target's half.
  nearerSource(edge, { x, y }) {
    const distance = (end) => Math.hypot(end.x - x, end.y - y);
    return distance(edge.sourceEndpoint()) < distance(edge.targetEndpoint()) - 3 / this.cy.zoom();
  }

  // Shows the arrow that a tap would add, and then the count that it would leave. With no edge, hides them.
  async preview(edge, backward, ask) {
    const wanted = edge?.hasClass("undecided") && this.model.get("marks").assumable && matchMedia("(hover)").matches;
    const { pointed } = this;
    if (wanted ? pointed?.edge === edge && pointed.backward === backward : !pointed) return;
    const mine = (this.pointed = wanted ? { edge, backward } : undefined);
    if (!mine) previewBar(this.hulls.page);
    if (!mine) return this.over.querySelectorAll(".mv-preview, .mv-tip").forEach((shape) => shape.remove());
    this.decorate();
    await new Promise((go) => setTimeout(go, 40)); // a pointer that only passes asks nothing
    if (this.pointed === mine) mine.answer = await ask("after_tap", [...edge.data("ends"), backward]);
    if (this.pointed === mine) previewBar(this.hulls.page, mine.answer);
    if (this.pointed === mine) this.decorate();
  }

  // The vertices in sight, or null if that is all of them.
  inSight() {
    const nodes = this.cy.nodes().filter((node) => overlap(node.boundingBox(), this.cy.extent()));
    return nodes.length < this.cy.nodes().length ? nodes.map((node) => node.data("vertex")) : null;
  }

  theme() {
    const colours = getComputedStyle(this.slot);
    // A bold edge keeps about the same width on screen at any zoom; the fewer there are, the wider.
    const pixels = Math.max(1, 4 - this.bold / 40);
    const steps = this.bold ? Math.max(0, Math.round(Math.log(pixels / this.cy.zoom() / 2.5) / Math.log(1.5))) : 0;
    const sheet = JSON.stringify([...this.model.get("stylesheet"), ...this.stylesForTheZoom()]).replace('"var(--mv-bold)"', 2.5 * 1.5 ** steps);
    this.slot.classList.toggle("mv-afar", this.afar);
    const resolved = sheet.replace(/var\((--mv-[\w-]+)\)/g, (_, name) => colours.getPropertyValue(name).trim() || "gray");
    if (resolved !== this.sheet) this.cy.style(JSON.parse((this.sheet = resolved)));
  }

  place() {
    const { host, slot } = this;
    const [box, frame] = [slot.getBoundingClientRect(), host.offsetParent?.getBoundingClientRect()];
    if (!frame || !box.width) return;
    const resized = Math.abs(box.width - host.offsetWidth) > 1 || Math.abs(box.height - host.offsetHeight) > 1;
    const sides = { left: box.left - frame.left, top: box.top - frame.top, width: box.width, height: box.height };
    for (const [side, pixels] of Object.entries(sides)) host.style.setProperty(`--mv-${side}`, `${pixels}px`);
    this.cy.resize();
    this.theme();
    if (resized) this.zoom("fit");
  }

  zoom(way) {
    const { cy } = this;
    if (way === "fit" && cy.nodes().empty()) {
      cy.viewport({ zoom: SKETCHING_ZOOM * typeScale(this.slot), pan: { x: 0, y: 0 } });
    } else if (way === "fit" && this.model.get("scene").bands) {
      fitBands(cy, this.model.get("scene").bands, LARGEST_FIT * typeScale(this.slot));
    } else if (way === "fit") {
      const [{ x1, x2, y1, y2, w, h }, { margin }] = [cy.nodes().boundingBox(), this.model.get("scene")];
      cy.fit({ x1: x1 - margin, x2: x2 + margin, y1: y1 - margin, y2: y2 + margin, w: w + 2 * margin, h: h + 2 * margin }, margin ? 3 : FIT_PADDING);
      const largest = LARGEST_FIT * typeScale(this.slot);
      if (cy.zoom() > largest) cy.zoom(largest).center(cy.nodes());
    } else {
      const renderedPosition = { x: cy.width() / 2, y: cy.height() / 2 };
      cy.zoom({ level: cy.zoom() * (way === "in" ? 1.5 : 1 / 1.5), renderedPosition });
    }
    this.decorate();
  }

  update() {
    const { cy, model } = this;
    const [scene, { changes }] = [model.get("scene"), model.get("marks")];
    const fresh = scene.key !== this.sceneKey;
    const before = fresh && new Set(cy.nodes().map((node) => node.data("label")));
    cy.batch(() => {
      if (fresh) {
        cy.elements().remove();
        cy.add(structuredClone(scene.elements));
        this.plain = Object.fromEntries(scene.elements.map(({ data, classes }) => [data.id, classes]));
        Object.assign(this, { sceneKey: scene.key, applied: {}, bold: cy.edges(".bold").length });
        this.widest = Math.max(1, ...cy.nodes().map((node) => node.data("width")));
      }
      for (const id of Object.keys({ ...this.applied, ...changes })) {
        if (JSON.stringify(this.applied[id]) === JSON.stringify(changes[id])) continue;
        const element = cy.getElementById(id);
        const { classes = this.plain[id], add = "", data } = changes[id] ?? {};
        const transient = ["hover", "cursor"].filter((name) => element.hasClass(name));
        if (data) element.data(data);
        element.classes([classes, add, ...transient].join(" "));
      }
    });
    this.applied = changes;
    if (fresh) this.bendEdges();
    if (fresh) this.differences = this.hulls.order = this.hulls.pointed = undefined;
    this.pointed = undefined;
    // An edit moves nothing, unless it has put a node out of sight.
    const lost = () => cy.nodes().some((node) => !before.has(node.data("label")) && !overlap(node.boundingBox(), cy.extent()));
    if (fresh && (scene.frame !== this.frame || lost())) this.zoom("fit");
    this.frame = scene.frame;
    if (fresh) this.theme();
    this.approach(model.get("marks").near);
    if (!fresh) drawNow(cy.renderer());
    // Hulls, and labels among many arrowheads, must not hold up the frame that answers a tap.
    if (fresh) return this.decorate();
    this.over.querySelectorAll(".mv-preview, .mv-tip").forEach((shape) => shape.remove());
    requestAnimationFrame(() => setTimeout(() => cy.destroyed() || this.decorate()));
  }

  // An edge that would run under a node curves round it, or the picture would show another graph.
  bendEdges() {
    const nodes = this.cy.nodes();
    const edges = this.cy.edges().filter((edge) => nodes.length <= MOST_BENT_AROUND || this.plain[edge.id()].includes("undecided"));
    if (nodes.length > MOST_BENT_AROUND && nodes.length * edges.length > MOST_BENDING_WORK) return;
    this.cy.batch(() => edges.not(".twofold").forEach((edge) => {
      const [from, to] = [edge.source().position(), edge.target().position()];
      const length = Math.hypot(to.x - from.x, to.y - from.y);
      const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
      const bends = nodes.difference(edge.connectedNodes()).map((node) => {
        const [x, y] = [node.position("x") - from.x, node.position("y") - from.y];
        const [along, across] = [(x * dx + y * dy) / length, y * dx - x * dy];
        const depth = (Math.abs(dy) * (node.data("width") - node.data("height")) + node.data("height")) / 2 - Math.abs(across);
        const side = across > 0 ? -1 : 1;
        return along > 0 && along < 1 && depth > 0 ? (side * (depth + 14)) / Math.max(0.25, 2 * along * (1 - along)) : 0;
      });
      const bend = bends.reduce((most, one) => (Math.abs(one) > Math.abs(most) ? one : most), 0);
      if (bend) edge.style({ "curve-style": "unbundled-bezier", "control-point-distances": [bend] });
      else if (edge.data("bent")) edge.removeStyle();
      if (bend || edge.data("bent")) edge.data("bent", Boolean(bend));
    }));
  }

  // Brings a newly lit clique into view, if it is off the canvas or too small to read.
  approach(halo) {
    const { cy } = this;
    if (String(halo) === this.halo) return;
    this.halo = String(halo);
    const nodes = cy.collection(halo.map((id) => cy.getElementById(id)[0]).filter(Boolean));
    if (nodes.empty()) return;
    const [box, view] = [nodes.boundingBox(), cy.extent()];
    const hidden = box.x1 < view.x1 || box.x2 > view.x2 || box.y1 < view.y1 || box.y2 > view.y2;
    if (!hidden && cy.zoom() >= SMALLEST_LEGIBLE && !this.afar) return;
    const level = Math.max(cy.zoom(), 0.8);
    cy.fit(nodes, 2 * FIT_PADDING);
    if (cy.zoom() > level) cy.zoom(level).center(nodes);
  }

  decorate() {
    const { cy, under, over, pointed } = this;
    const { badges, captions, dotted } = this.model.get("marks");
    const node = (id) => cy.getElementById(id)[0];
    const labels = (texts) => Object.entries(texts).filter(([id]) => node(id)).map(([id, text]) => ({ node: node(id), text }));
    under.replaceChildren();
    over.replaceChildren();
    drawBands(under, cy, this.model.get("scene").bands ?? []);
    drawDoubt(under, cy, dotted, this.differences);
    this.hulls.draw();
    if (this.hulls.order) drawOrder(over, cy, this.hulls.order);
    drawLabels(this, cy, labels(captions), labels(badges), this.afar);
    if (pointed) drawPreview(over, cy, pointed);
  }

  // Arrow keys go through the edges and then the nodes, and Enter or Space taps the one in hand.
  key(event, act) {
    const elements = [...this.cy.edges(), ...this.cy.nodes()];
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (step && elements.length) this.cursor = (Math.max(this.cursor + step, -1) + elements.length) % elements.length;
    const element = elements[this.cursor];
    const name = (node) => node.data("label");
    if (step && element) {
      this.cy.elements(".cursor").removeClass("cursor");
      element.addClass("cursor");
      this.slot.ariaLabel = element.isNode() ? `Node ${name(element)}` : `Edge between ${name(element.source())} and ${name(element.target())}`;
    } else if (["Enter", " "].includes(event.key) && element?.hasClass("cursor")) {
      element.isNode() ? act("tap_node", [element.data("vertex")]) : act("tap_edge", element.data("ends"));
    } else if (["Delete", "Backspace"].includes(event.key) && this.editing) {
      act("delete_picked", []);
    } else if (event.key === "Escape" && this.editing) {
      act("edit", [true]);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
