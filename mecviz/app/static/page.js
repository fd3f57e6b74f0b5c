// Shows each region's HTML, and turns the use of anything with `data-act` into a message to the kernel.
const SKELETON = `
  <div class="mv-header" data-region="header"></div>
  <div class="mv-statusbar" data-region="statusbar" tabindex="0"></div>
  <div class="mv-body">
    <div class="mv-column">
      <section class="mv-card mv-graph-card">
        <div class="mv-bar" data-region="graphbar"></div>
        <div class="mv-slot" tabindex="0" role="application"
             aria-label="The graph. Arrow keys choose an edge or a node, and Enter taps it."></div>
        <div class="mv-legend" data-region="legend"></div>
      </section>
      <section class="mv-card mecviz-plot" data-region="plot"></section>
    </div>
    <div class="mv-column">
      <section class="mv-card mv-panel" data-region="panel"></section>
      <section class="mv-card mecviz-tree" data-region="tree"></section>
    </div>
  </div>`;

function render({ model, el }) {
  const closing = new AbortController();
  const { signal } = closing;
  el.classList.add("mv-page", "mathjax_ignore");
  el.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes Enter and the arrow keys
  // It also cancels every line break typed inside a cell, and with it Enter in a field.
  el.addEventListener("beforeinput", (event) => event.stopPropagation(), { capture: true, signal });
  el.innerHTML = SKELETON;
  glossary(el, signal);
  const slot = el.querySelector(".mv-slot");
  const drafts = keepDrafts(el, signal);
  let canvas, timer, reported, lastReply, firstClicked, treeShape;
  let drawing = Promise.resolve();
  const connection = connect(model, el, signal, () => drawing, (message, buffers) => {
    lastReply = message;
    if (message.download) download(message.download, buffers[0]);
    if (message.address) keepAddress(message.address, connection.warn);
    startTimer();
  });
  const { act, ask } = connection;

  // Resolves to whether the action was carried out.
  async function use(control, ...more) {
    return (await act(control.dataset.act, [...JSON.parse(control.dataset.args), ...more])) && !lastReply.refused;
  }

  function startTimer() {
    clearTimeout(timer);
    const control = el.querySelector("[data-auto]");
    if (control && connection.isIdle()) timer = setTimeout(() => control.isConnected && use(control), control.dataset.auto);
  }

  // Charts are drawn in the kernel, at the size that they will have.
  function reportSizes() {
    el.classList.remove("mv-resizing");
    const boxes = { plot: el.querySelector(".mecviz-plot .mv-chart"), panel: el.querySelector(".mv-pane.mv-tall") };
    const shown = Object.entries(boxes).filter(([, box]) => box?.clientWidth);
    const measure = (box) => [box.clientWidth, box.clientHeight].map((pixels) => Math.round(pixels / typeScale(el)));
    const sizes = { ...reported, ...Object.fromEntries(shown.map(([name, box]) => [name, measure(box)])) };
    if (JSON.stringify(sizes) !== JSON.stringify(reported ?? {})) act("resize", [(reported = sizes)]);
  }

  // What a tap is waiting for is drawn first; all else follows the frame that shows it.
  const afterFrame = () => new Promise((go) => (document.hidden ? go() : requestAnimationFrame(() => setTimeout(go))));
  model.on("change:statusbar", () => (drawing = afterFrame()));

  for (const region of el.querySelectorAll("[data-region]")) {
    const name = region.dataset.region;
    const chosen = () => region.querySelector(".mv-chosen");
    const show = () => {
      const before = chosen();
      const focused = region.contains(document.activeElement);
      const shape = () => `${region.querySelectorAll(".mv-clique, .mv-ranked, .mv-beside, .mv-under-why").length} ${region.childElementCount} ${el.querySelector(".mv-pane")?.dataset.tab}`;
      morph(region, model.get(name));
      drafts.restore(region);
      if (name === "graphbar" && focused && !region.contains(document.activeElement)) slot.focus({ preventScroll: true });
      if (name === "tree") fitTree(region, treeShape === (treeShape = shape()));
      if (chosen() && chosen() !== before) reveal(chosen());
      if (name === "statusbar" || name === "panel") startTimer();
    };
    morph(region, model.get(name));
    model.on(`change:${name}`, region.matches(".mv-card") ? () => queueMicrotask(() => drawing.then(show)) : show);
  }
  // The header says whether this is the guide or an exercise, for which the whole page is styled.
  const takeMode = () => (el.dataset.mode = el.querySelector(".mv-header > [data-mode]")?.dataset.mode ?? "");
  takeMode();
  model.on("change:header", takeMode);
  followGuide(el, model, signal);
  showTappedTab(el, signal);
  model.on("change:scene", () => canvas?.update());
  model.on("change:marks", () => canvas?.update());

  const listen = (type, handle) =>
    el.addEventListener(type, (event) => {
      const control = event.target.closest("[data-act], [data-zoom]");
      if (control) handle(control, event);
    }, { signal });
  // Between the two clicks of a double one, another control can slide under the pointer.
  const labelAt = ({ target }) => {
    const control = target.closest("[data-act], [data-zoom]");
    return control?.ariaLabel ?? control?.textContent;
  };
  el.addEventListener("click", (event) => event.detail <= 1 && (firstClicked = labelAt(event)), { capture: true, signal });
  listen("click", (control, event) => {
    if (event.detail > 1 && labelAt(event) !== firstClicked) return;
    const [{ zoom, pick }, { target }] = [control.dataset, event];
    if (control.dataset.clipboard) copyText(control.dataset.clipboard);
    if (zoom) canvas?.zoom(zoom);
    else if (pick) pick in target.dataset && use(control, Number(target.dataset[pick]));
    else if (control.matches("button, tr, .mv-clique, [role=button]") && !target.closest("[data-order]")) use(control);
  });
  listen("change", async (control) => {
    if (control.type === "file") upload(control, connection);
    else if (control.matches("input, select")) {
      const taken = await use(control, control.type === "checkbox" ? control.checked : control.value);
      if (!taken && control.type === "number") control.value = control.defaultValue; // the number that is in use
    }
  });
  el.addEventListener("focusin", ({ target }) => target.matches(".mv-naming input") && target.select(), { signal });
  listen("submit", (form, event) => {
    event.preventDefault();
    const sight = "sight" in form.dataset && { sight: canvas?.inSight() };
    const bringBack = drafts.send(form);
    use(form, { ...Object.fromEntries(new FormData(form, event.submitter)), ...sight }).then((taken) => taken || bringBack());
    if ("clear" in form.dataset) form.reset();
  });

  let settling;
  const resizes = new ResizeObserver(() => {
    fitTree(el.querySelector(".mecviz-tree"));
    canvas?.place();
    el.classList.add("mv-resizing");
    clearTimeout(settling);
    settling = setTimeout(reportSizes, 60);
  });
  for (const box of [el, slot, el.querySelector(".mv-panel")]) resizes.observe(box);
  const themes = new MutationObserver(() => canvas?.theme());
  themes.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => canvas?.theme(), { signal });

  // The ipycytoscape widget beside this one loads in its own time.
  const finding = setInterval(async () => {
    const host = el.parentElement?.querySelector(":scope > .mecviz-graph");
    if (!host?._cyreg?.cy || !host.isConnected) return;
    clearInterval(finding);
    if (isStandalone(el)) await takeWindow(el, connection, drafts, signal);
    canvas = new Canvas(host, slot, model, act, signal, ask);
  }, 25);
  startTimer();

  return () => {
    closing.abort();
    resizes.disconnect();
    themes.disconnect();
    clearInterval(finding);
    clearTimeout(timer);
    canvas?.cy.destroy();
  };
}

// Scrolls within the card alone; scrollIntoView would move the notebook too.
function reveal(element) {
  const scroller = element.closest(".mv-scroll");
  if (!scroller) return;
  const [inner, outer] = [element.getBoundingClientRect(), scroller.getBoundingClientRect()];
  const heading = scroller.querySelector("thead")?.offsetHeight ?? 0;
  scroller.scrollTop += Math.max(0, inner.bottom - outer.bottom + 4) + Math.min(0, inner.top - outer.top - heading - 4);
}

export default { render };
