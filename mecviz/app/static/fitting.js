// The clique tree fills its card. Short of room it shows less of each box, and beside a tab it then folds.
const TREE_SIZES = {
  full: [1.55, 1.4, 1.3, 1.2, 1.12, 1.06, 1, 0.94, 0.88],
  brief: [1.3, 1.2, 1.1, 1, 0.94, 0.88],
  bare: [1, 0.94, 0.88],
};

// Each try costs a layout, so after a tap the tree keeps its size while that fits.
function fitTree(card, keepSize) {
  const forest = card.querySelector(".mv-forest");
  const overflows = () =>
    forest.scrollHeight > forest.clientHeight || forest.scrollWidth > forest.clientWidth;
  if (forest && keepSize && (card.dataset.fit === "scrolls" || card.dataset.fit === "folded" || !overflows()))
    return;
  card.dataset.fit = "";
  card.style.removeProperty("--mv-air");
  if (!forest?.clientWidth) return;

  const fits = (detail, size) => {
    card.dataset.detail = detail;
    card.style.setProperty("--mv-fit", size);
    return !overflows();
  };
  const isAside = forest.matches(".mv-beside");
  const isStacked = getComputedStyle(card).flexGrow === "0"; // on a narrow page it is as tall as it needs
  if (isStacked || (!isAside && forest.querySelector(".mv-ranked"))) {
    fits("full", 1) || (forest.scrollWidth > forest.clientWidth && fits("brief", 0.88));
    card.dataset.fit = isAside && overflows() ? "folded" : "scrolls";
    return;
  }
  const trees = forest.firstChild;
  const inEms = (pixels) => pixels / parseFloat(getComputedStyle(trees).fontSize);
  for (const [detail, sizes] of Object.entries(TREE_SIZES)) {
    if (detail === "bare" && !isAside) break;
    if (!fits(detail, sizes.at(-1))) continue;
    const leastHeight = inEms(trees.offsetHeight); // larger type is no gain if its lines wrap
    sizes.some(
      (size) =>
        (size <= 1.12 || !isAside) && fits(detail, size) && inEms(trees.offsetHeight) < leastHeight + 1,
    );
    // What is left goes into the boxes, less two lines for the remarks that a tap may add.
    const spare = inEms(forest.clientHeight - trees.offsetHeight) - 2.5;
    const air = Math.min(0.6, spare / (3.5 * forest.querySelectorAll(".mv-clique").length));
    if (air > 0) card.style.setProperty("--mv-air", `${air.toFixed(2)}em`);
    if (air > 0 && overflows()) card.style.removeProperty("--mv-air");
    return;
  }
  if (!isAside) fits("brief", 1);
  card.dataset.fit = isAside ? "folded" : "scrolls";
}

// Shows, in a plot that has no step yet, the bar that a tap would add. With no answer, takes it away.
function previewBar(page, answer) {
  const ghost = page.querySelector(".mv-ghost");
  if (!ghost) return;
  const [count, room, label] = ghost.children;
  count.textContent = answer?.count ?? "?";
  room.firstChild.style.height = `${100 * (answer?.share ?? 0)}%`;
  label.textContent = answer?.arrow ?? "your first arrow";
}
