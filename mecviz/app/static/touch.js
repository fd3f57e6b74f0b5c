// Fingers on the graph: one taps or scrolls the page, two move and zoom, and one that rests on a node drags it.
// Cytoscape would take every swipe for itself, so it sees no touch at all.
const HOLD_MILLISECONDS = 400;
const TAP_WOBBLE_PIXELS = 10;
const FINGER_PIXELS = 44;

function followFingers(host, cy, signal) {
  let gesture; // { kind: "tap" | "drag" | "pinch", ... }; none while the page scrolls
  let holding;

  function fingers({ touches }) {
    const { left, top } = host.getBoundingClientRect();
    return [...touches].map(({ clientX, clientY }) => ({ x: clientX - left, y: clientY - top }));
  }
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const inGraph = ({ x, y }) => ({ x: (x - cy.pan().x) / cy.zoom(), y: (y - cy.pan().y) / cy.zoom() });
  const middle = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

  function letGo() {
    clearTimeout(holding);
    if (gesture?.kind === "drag") gesture.target.removeClass("cursor").emit("dragfree");
    gesture = undefined;
  }

  function start(event) {
    const [first, second] = fingers(event);
    letGo();
    if (second) {
      const [anchor, spread] = [inGraph(middle(first, second)), distance(first, second)];
      gesture = { kind: "pinch", anchor, spread, zoom: cy.zoom() };
      if (event.cancelable) event.preventDefault();
      return;
    }
    const position = inGraph(first);
    const nearest = (byTouch) => cy.renderer().findNearestElement(position.x, position.y, true, byTouch);
    const target = nearest(false) ?? nearest(true); // what is right under the finger comes first
    gesture = { kind: "tap", from: first, position, target };
    if (!target?.isNode()) return;
    holding = setTimeout(() => {
      gesture.kind = "drag";
      target.addClass("cursor");
    }, HOLD_MILLISECONDS);
  }

  function move(event) {
    const [first, second] = fingers(event);
    if (gesture?.kind === "tap" && distance(first, gesture.from) > TAP_WOBBLE_PIXELS) {
      letGo();
    } else if (gesture?.kind === "drag") {
      if (event.cancelable) event.preventDefault();
      gesture.target.position(inGraph(first)).emit("drag");
    } else if (gesture?.kind === "pinch" && second) {
      if (event.cancelable) event.preventDefault();
      const wanted = (gesture.zoom * distance(first, second)) / gesture.spread;
      const zoom = Math.max(cy.minZoom(), Math.min(cy.maxZoom(), wanted));
      const [{ x, y }, { anchor }] = [middle(first, second), gesture];
      cy.viewport({ zoom, pan: { x: x - anchor.x * zoom, y: y - anchor.y * zoom } });
    }
  }

  function end(event) {
    if (gesture && event.cancelable) event.preventDefault(); // or the browser would follow it with a click
    if (gesture?.kind === "tap") (gesture.target ?? cy).emit({ type: "tap", position: gesture.position });
    letGo();
  }

  const handlers = { touchstart: start, touchmove: move, touchend: end, touchcancel: letGo };
  for (const [type, handle] of Object.entries(handlers)) {
    const alone = (event) => {
      event.stopPropagation();
      handle(event);
    };
    host.addEventListener(type, alone, { capture: true, passive: false, signal });
  }
  const noMenuWhileHeld = (event) => {
    if (!gesture) return;
    event.preventDefault();
    event.stopPropagation();
  };
  host.addEventListener("contextmenu", noMenuWhileHeld, { capture: true, signal });
}

// A term within a sentence cannot be made a finger's size, so it takes the touches round it that hit no control.
function termNearFinger(page, { target, clientX, clientY }) {
  const takesTouches = "button, select, input, textarea, label, summary, [data-act], .mv-gloss, dialog";
  if (!matchMedia("(pointer: coarse)").matches || target.closest(takesTouches)) return undefined;
  const inReach = [...page.querySelectorAll(".mv-term")].flatMap((term) => {
    const { left, top, width, height } = term.getBoundingClientRect();
    const [x, y] = [left + width / 2, top + height / 2];
    const [across, down] = [Math.abs(clientX - x), Math.abs(clientY - y)];
    const isNear = across <= Math.max(width, FINGER_PIXELS) / 2 && down <= FINGER_PIXELS / 2;
    const isInSight = isNear && term.contains(document.elementFromPoint(x, y));
    return isInSight ? [{ term, distance: Math.hypot(across, down) }] : [];
  });
  return inReach.sort((a, b) => a.distance - b.distance)[0]?.term;
}
