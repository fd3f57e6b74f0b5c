// Draws the model's scene and marks in the cytoscape.js instance of the explorer's ipycytoscape widget.
const SVG = "http://www.w3.org/2000/svg";
const FIT_PADDING = 15;
const LARGEST_FIT = 1.7;
const SMALLEST_LEGIBLE = 0.45;

// The page's type grows on a wide screen, and what is measured in pixels grows with it.
const typeScale = (element) => parseFloat(getComputedStyle(element).fontSize) / 12.5;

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

class Canvas {
  // `slot` is the gap in the page that the widget's element, `host`, is laid over.
  constructor(host, slot, model, act, signal) {
    Object.assign(this, { host, slot, model, cy: host._cyreg.cy, applied: {}, cursor: -1 });
    const { cy } = this;
    this.under = svg(slot, "svg", { class: "mv-under" });
    this.over = svg(slot, "svg", { class: "mv-over" });

    // Letting go of an edge redraws the graph unchanged, and the kernel's answer would queue behind that.
    const renderer = cy.renderer();
    cy.on("tap", "edge", () => queueMicrotask(() => (renderer.requestedFrame = false)));

    cy.on("tap", "edge", ({ target }) => act("tap_edge", target.data("ends")));
    cy.on("tap", "node", ({ target }) => act("tap_node", [target.data("vertex")]));
    cy.on("dragfree", "node", ({ target }) => {
      act("drag", [target.data("vertex"), target.position("x"), target.position("y")]);
    });
    cy.on("mouseover mouseout", "*", ({ target, type }) => {
      if (target.isEdge() && matchMedia("(hover)").matches) target.toggleClass("hover", type === "mouseover");
      host.style.cursor = type === "mouseover" ? "pointer" : "";
    });
    cy.on("viewport drag", () => this.decorate());

    const early = { capture: true, passive: true, signal };
    // The plain wheel scrolls the notebook.
    host.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), early);
    // Cytoscape caches where it is on the page, but cells above it grow and shrink.
    for (const type of ["pointerdown", "pointerenter"]) {
      host.addEventListener(type, () => renderer.invalidateContainerClientCoordsCache(), early);
    }
    host.addEventListener("pointerleave", () => cy.edges(".hover").removeClass("hover"), { signal });
    slot.addEventListener("keydown", (event) => this.key(event, act), { signal });
    slot.addEventListener("blur", () => cy.edges().removeClass("cursor"), { signal });

    this.place();
    this.theme();
    this.update();
  }

  theme() {
    const colours = getComputedStyle(this.slot);
    const sheet = JSON.stringify(this.model.get("stylesheet"));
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
    if (way === "fit") {
      cy.fit(cy.nodes(), FIT_PADDING);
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
    cy.batch(() => {
      if (fresh) {
        cy.elements().remove();
        cy.add(structuredClone(scene.elements));
        this.plain = Object.fromEntries(scene.elements.map(({ data, classes }) => [data.id, classes]));
        Object.assign(this, { sceneKey: scene.key, applied: {}, cursor: -1 });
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
    if (fresh) this.zoom("fit");
    this.approach(model.get("marks").halo);
    this.decorate();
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
    if (!hidden && cy.zoom() >= SMALLEST_LEGIBLE) return;
    const level = Math.max(cy.zoom(), 0.8);
    cy.fit(nodes, 2 * FIT_PADDING);
    if (cy.zoom() > level) cy.zoom(level).center(nodes);
  }

  // The halo behind a clique and the badges on nodes, neither of which cytoscape can draw.
  decorate() {
    const { cy, under, over } = this;
    const { halo, badges } = this.model.get("marks");
    const box = (id) => cy.getElementById(id).renderedBoundingBox({ includeLabels: false });
    const drawn = (id) => cy.hasElementWithId(id);
    under.replaceChildren();
    over.replaceChildren();
    const ends = halo.filter(drawn).map(box).flatMap(({ x1, x2, y1, h }) =>
      [x1 + h / 2, x2 - h / 2].map((x) => ({ x, y: y1 + h / 2 })),
    );
    if (ends.length) {
      const points = convexHull(ends).map(({ x, y }) => `${x},${y}`).join(" ");
      svg(under, "path", { d: `M${points}Z`, "stroke-width": box(halo.find(drawn)).h + 2 * Math.min(10, 12 * cy.zoom()) });
    }
    const shown = Object.entries(cy.zoom() > 0.3 ? badges : {}).filter(([id]) => drawn(id));
    const radius = shown.length && 7 * typeScale(this.slot);
    for (const [id, text] of shown) {
      const { x1, x2, y1 } = box(id);
      const width = radius * (0.9 * text.length + 1.1);
      const x = Math.min((x1 + x2) / 2 + width / 2, cy.width() - width / 2);
      const y = Math.max(y1 - 0.4 * radius, radius);
      if (x2 < 0 || x1 > cy.width() || y1 < -radius) continue; // the node is off the canvas
      svg(over, "rect", { x: x - width / 2, y: y - radius, width, height: 2 * radius, rx: radius });
      svg(over, "text", { x, y: y + 0.53 * radius }).textContent = text;
    }
  }

  // Arrow keys go through the edges, and Enter or Space taps the one in hand.
  key(event, act) {
    const edges = this.cy.edges();
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (step && edges.length) {
      this.cursor = (Math.max(this.cursor + step, -1) + edges.length) % edges.length;
      const edge = edges.removeClass("cursor")[this.cursor].addClass("cursor");
      this.slot.ariaLabel = `Edge between ${edge.source().data("label")} and ${edge.target().data("label")}`;
    } else if (["Enter", " "].includes(event.key) && this.cursor >= 0) {
      act("tap_edge", edges[this.cursor].data("ends"));
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
