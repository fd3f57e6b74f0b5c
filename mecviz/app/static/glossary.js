// A note beside a term. It needs no kernel.
function glossary(page, signal) {
  const note = page.appendChild(document.createElement("div"));
  Object.assign(note, { className: "mv-gloss", hidden: true, role: "status" });
  let opener, marked;

  function close() {
    note.hidden = true;
    marked?.removeAttribute("data-explained");
    marked = undefined;
  }

  function show(target, text) {
    close();
    (marked = target).setAttribute("data-explained", "");
    note.replaceChildren(Object.assign(document.createElement("p"), { textContent: text }));
    note.hidden = false;
    const [box, frame] = [target.getBoundingClientRect(), note.offsetParent.getBoundingClientRect()];
    const below = box.bottom + 6 + note.offsetHeight <= frame.bottom;
    note.style.left = `${Math.max(4, Math.min(box.left - frame.left, frame.width - note.offsetWidth - 4))}px`;
    note.style.top = `${(below ? box.bottom + 6 : box.top - 6 - note.offsetHeight) - frame.top}px`;
  }

  page.addEventListener("click", (event) => {
    const control = event.target.closest("[data-gloss]") ?? termNearFinger(page, event);
    if (!control) return;
    event.stopPropagation(); // a term in a row is no tap on the row
    opener = control;
    if (control === marked) close();
    else show(control, control.dataset.gloss);
  }, { capture: true, signal });
  const outside = ({ target }) => note.contains(target) || target.closest?.("[data-gloss]") || close();
  document.addEventListener("pointerdown", outside, { capture: true, signal });
  page.addEventListener("focusin", ({ target }) => target === opener || note.contains(target) || close(), { signal });
  page.addEventListener("keydown", ({ key }) => key === "Escape" && close(), { signal });
}
