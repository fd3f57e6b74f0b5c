// What the guide needs of the browser: a list of contents that closes, and a reader who keeps their place.
function followGuide(page, model, signal) {
  const sceneOnShow = () => page.querySelector(".mv-guide")?.dataset.scene;
  const closeContents = () => page.querySelector(".mv-contents")?.removeAttribute("open");
  let scene = sceneOnShow();
  let pressed;

  page.addEventListener(
    "click",
    ({ target }) => {
      pressed = target.closest(".mv-header button");
      if (pressed) closeContents();
    },
    { signal },
  );
  page.addEventListener("keydown", ({ key }) => key === "Escape" && closeContents(), { signal });
  document.addEventListener(
    "pointerdown",
    ({ target }) => target.closest?.(".mv-contents") || closeContents(),
    { capture: true, signal },
  );

  model.on("change:header", () => {
    const before = scene;
    scene = sceneOnShow();
    if (!scene && !before) return;
    // The button that was pressed may be gone, and the focus with it.
    if (pressed && (!pressed.isConnected || pressed.disabled || pressed.closest(".mv-contents"))) {
      page.querySelector(".mv-words, [data-act=open_guide]")?.focus({ preventScroll: true });
    }
    pressed = undefined;
    if (scene !== before && isStandalone(page) && !isFramed()) scrollTo(0, 0);
  });
}
