// A note beside a term, and the tour, which is a run of such notes. Neither needs the kernel.
const TOUR = [
  [".mv-slot", "Each arrow says that one thing causes another. A grey edge could point either way: data alone cannot tell. Tap one, near the end that it should point to."],
  [".mv-tally", "This counts the causal diagrams (DAGs) that are still possible. Each assumption rules some out, and Undo brings them back."],
  [".mecviz-plot", "A bar for each step shows how much it settled."],
  [".mecviz-tree", "The count is a sum over these groups of nodes. Select one to see its part."],
  [".mv-tabs", "Question asks whether one node affects another, and Experiments says what would settle it. Any word with a dotted line explains itself."],
  ["[data-edit]", "Edit changes this graph, and New graph, in the menu above, starts an empty one."],
];

function glossary(page, signal) {
  const note = page.appendChild(document.createElement("div"));
  Object.assign(note, { className: "mv-gloss", hidden: true, role: "status" });
  let opener, marked;

  function close() {
    if (note.contains(document.activeElement)) opener?.focus({ preventScroll: true });
    note.hidden = true;
    marked?.removeAttribute("data-explained");
    marked = undefined;
  }

  function show(target, text, buttons = {}) {
    close();
    (marked = target).setAttribute("data-explained", "");
    const controls = Object.entries(buttons).map(([textContent, onclick]) =>
      Object.assign(document.createElement("button"), { className: "mv-button", textContent, onclick }),
    );
    note.replaceChildren(Object.assign(document.createElement("p"), { textContent: text }), ...controls);
    note.hidden = false;
    const [box, frame] = [target.getBoundingClientRect(), note.offsetParent.getBoundingClientRect()];
    const below = box.bottom + 6 + note.offsetHeight <= frame.bottom;
    note.style.left = `${Math.max(4, Math.min(box.left - frame.left, frame.width - note.offsetWidth - 4))}px`;
    note.style.top = `${(below ? box.bottom + 6 : box.top - 6 - note.offsetHeight) - frame.top}px`;
    controls[0]?.focus();
  }

  function tour(index) {
    const stops = TOUR.filter(([selector]) => page.querySelector(selector)?.offsetHeight);
    const [selector, text] = stops[index];
    const next = index + 1 < stops.length && { [`Next (${index + 2} of ${stops.length})`]: () => tour(index + 1) };
    show(page.querySelector(selector), text, { ...next, Close: close });
  }

  page.addEventListener("click", (event) => {
    const control = event.target.closest("[data-gloss], [data-tour]");
    if (!control) return;
    event.stopPropagation(); // a term in a row is no tap on the row
    opener = control;
    if (control === marked) close();
    else if (control.dataset.gloss) show(control, control.dataset.gloss);
    else tour(0);
  }, { capture: true, signal });
  const outside = ({ target }) => note.contains(target) || target.closest?.("[data-gloss]") || close();
  document.addEventListener("pointerdown", outside, { capture: true, signal });
  page.addEventListener("focusin", ({ target }) => target === opener || note.contains(target) || close(), { signal });
  page.addEventListener("keydown", ({ key }) => key === "Escape" && close(), { signal });
}
