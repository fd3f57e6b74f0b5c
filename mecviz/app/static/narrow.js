// In one column the tabs are under the graph, at the foot of the screen. A tap on one brings some of it into view.
function showTappedTab(page, signal) {
  const panel = page.querySelector(".mv-panel");
  const bringIntoView = () => {
    const top = panel.firstElementChild;
    if (top && parseFloat(getComputedStyle(top).scrollMarginBottom)) top.scrollIntoView({ block: "nearest" });
  };
  // The page can only scroll that far once the tab has come, if the one before was short.
  const arrival = new MutationObserver(() => {
    arrival.disconnect();
    bringIntoView();
  });
  page.addEventListener(
    "click",
    ({ target }) => {
      arrival.disconnect();
      if (!target.closest("[data-act=show_tab]")) return;
      bringIntoView();
      arrival.observe(panel, { childList: true, subtree: true });
    },
    { signal },
  );
}
