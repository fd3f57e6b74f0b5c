// What the guide needs of the browser: contents that close, stories that glide, and a reader who keeps their place.
const GLIDE = { duration: 550, easing: "cubic-bezier(0.4, 0, 0.2, 1)" };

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
  page.addEventListener(
    "keydown",
    (event) => {
      if (event.key === "Escape") closeContents();
      if (!["Enter", " "].includes(event.key) || !event.target.matches(".mv-diagram [role=button]")) return;
      event.preventDefault();
      event.target.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    },
    { signal },
  );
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
  glideStories(page.querySelector(".mv-panel"), model, signal);
}

// Notes where each story is before the picture changes, and then moves it from there to its new place.
function glideStories(panel, model, signal) {
  const stories = () => [...panel.querySelectorAll(".mv-story[data-key]")];
  let places, focused;

  model.on("change:panel", () => {
    places = new Map(stories().map((story) => [story.dataset.key, story.getBoundingClientRect()]));
    focused = document.activeElement?.closest(".mv-picture [data-args]")?.dataset.args;
  });
  const changes = new MutationObserver(() => {
    const controls = focused ? [...panel.querySelectorAll("[data-args]")] : [];
    controls.find(({ dataset }) => dataset.args === focused)?.focus({ preventScroll: true });
    focused = undefined;
    if (!places || matchMedia("(prefers-reduced-motion)").matches) return;
    for (const story of stories()) for (const glide of story.getAnimations()) glide.cancel();
    const moves = stories().map((story) => [
      story,
      places.get(story.dataset.key),
      story.getBoundingClientRect(),
    ]);
    places = undefined;
    for (const [story, from, to] of moves) {
      if (!from) story.animate({ opacity: 0, offset: 0 }, GLIDE);
      else if (to.width && Math.hypot(from.x - to.x, from.y - to.y, from.width - to.width) > 1) {
        const transform = `translate(${from.x - to.x}px, ${from.y - to.y}px) scale(${from.width / to.width})`;
        story.animate({ transform: [transform, "none"] }, GLIDE);
      }
    }
  });
  changes.observe(panel, { childList: true, subtree: true, attributeFilter: ["data-key", "class"] });
  signal.addEventListener("abort", () => changes.disconnect());
}
