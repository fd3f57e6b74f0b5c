// What the walk does inside the page. visitor.py adds it to each page that it opens.
const pause = (milliseconds) => new Promise((go) => setTimeout(go, milliseconds));
const root = () => document.querySelector(".mecviz");
const canvas = () => root().querySelector(".mecviz-graph");
const nameOf = (control) => (control.getAttribute("aria-label") || control.textContent).trim();
const isShown = (element) => element.getBoundingClientRect().width > 0;
const isMoving = (animation) =>
  animation.playState === "running" && animation.effect.getTiming().iterations === 1;

function control(name) {
  const shown = [...root().querySelectorAll("button:not(.mv-term), [role=button], summary")].filter(isShown);
  const found = shown.find((one) => nameOf(one) === name) ?? shown.find((one) => nameOf(one).includes(name));
  if (!found) throw new Error(`Nothing named ${name} is on show.`);
  return found;
}

// An engine can miss a change that bears on a selector. A copy of the page is styled afresh, and shows that.
function staleStyles() {
  const properties = [
    "display",
    "flex-grow",
    "flex-basis",
    "height",
    "min-height",
    "margin-right",
    "--mv-slot",
  ];
  const page = root().querySelector(".mv-page");
  const copy = root().appendChild(page.cloneNode(true));
  const [parts, copies] = [page, copy].map((one) => [
    ...one.querySelectorAll(".mv-body, .mv-column, .mv-card"),
  ]);
  const stale = parts.flatMap((part, i) => {
    const [shown, due] = [getComputedStyle(part), getComputedStyle(copies[i])];
    return (shown.display === "none" ? ["display"] : properties)
      .filter((name) => shown.getPropertyValue(name) !== due.getPropertyValue(name))
      .map((name) => `stale ${name} of ${part.className}`);
  });
  copy.remove();
  return stale;
}

const errors = [];
// A resize that waits for the next frame is reported as an error, and is none.
addEventListener("error", ({ message }) => message.startsWith("ResizeObserver loop") || errors.push(message));
addEventListener("unhandledrejection", ({ reason }) => errors.push(String(reason)));

window.walk = {
  hasStarted: () => Boolean(root()?.querySelector(".mv-over")),

  follow: (fragment) =>
    new Promise((changed) => {
      document.querySelector("dialog[open]")?.close();
      history.replaceState(null, "", "#elsewhere");
      addEventListener("hashchange", () => changed(), { once: true });
      location.hash = fragment;
    }),

  async settle(milliseconds) {
    const deadline = Date.now() + milliseconds;
    const isBusy = () =>
      root().querySelector(".mv-waiting, .mv-resizing, .mv-busy") || document.getAnimations().some(isMoving);
    do {
      if (Date.now() > deadline) throw new Error(`It is still busy: ${root().textContent.slice(0, 300)}`);
      await pause(20);
      await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    } while (isBusy());
  },

  // Where to press, once it is in view. Whatever lies over it would take the press.
  pointOf(name, selector) {
    const target = selector ? [...root().querySelectorAll(selector)].at(-1) : control(name);
    for (const block of ["nearest", "center"]) {
      target.scrollIntoView({ block, inline: "nearest" });
      const { left, top, width, height } = target.getClientRects()[0];
      const point = [left + width / 2, top + height / 2];
      if (target.contains(document.elementFromPoint(...point))) return point;
    }
    throw new Error(`${nameOf(target)} is covered.`);
  },

  // A node's centre, or the point of an edge that a tap directs from a to b.
  pointInGraph(a, b) {
    canvas().scrollIntoView({ block: "nearest" });
    const node = (name) =>
      canvas()
        ._cyreg.cy.nodes()
        .filter((one) => one.data("label") === name)[0];
    let [from, to] = [node(a).renderedPosition(), node(a).renderedPosition()];
    if (b) {
      const [edge] = node(a).edgesWith(node(b));
      [from, to] = [edge.renderedSourceEndpoint(), edge.renderedTargetEndpoint()];
      if (edge.source().data("label") !== a) [from, to] = [to, from];
    }
    const { left, top } = canvas().getBoundingClientRect();
    return [left + 0.35 * from.x + 0.65 * to.x, top + 0.35 * from.y + 0.65 * to.y];
  },

  choose(label, option) {
    const menu = root().querySelector(`select[aria-label="${label}"]`);
    menu.value = [...menu.options].find(({ value, text }) => value === option || text === option).value;
    menu.dispatchEvent(new Event("change", { bubbles: true }));
  },

  upload(name, base64) {
    const files = new DataTransfer();
    files.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
    const input = root().querySelector(".mv-pane input[type=file]");
    input.files = files.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  },

  textOf: (selector) => root().querySelector(selector)?.textContent ?? null,

  // For an engine that cannot pretend to have a touch screen.
  styleForFingers() {
    for (const rule of [...document.styleSheets].flatMap((sheet) =>
      sheet.href?.startsWith("https:") ? [] : [...sheet.cssRules],
    )) {
      if (rule.media?.mediaText === "(pointer: coarse)") rule.media.mediaText = "all";
    }
  },

  faults() {
    const cards = [...root().querySelectorAll(".mecviz-tree, .mv-panel")];
    const unseen = cards.filter((card) => card.querySelector(".mv-clique, .mv-pane") && !card.offsetHeight);
    const [slot, drawn] = [root().querySelector(".mv-slot"), canvas()].map((one) =>
      one.getBoundingClientRect(),
    );
    const isAdrift =
      slot.width && ["left", "top", "width", "height"].some((side) => Math.abs(slot[side] - drawn[side]) > 2);
    return [
      ...errors.splice(0),
      ...staleStyles(),
      ...unseen.map((card) => `not on show: ${card.className}`),
      ...(isAdrift ? ["the graph is not in its place"] : []),
      ...(document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : []),
    ];
  },
};
