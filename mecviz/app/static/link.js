// In the app and the site the explorer has the window to itself: its title, its address, and Share.
const MASTHEAD = `
  <div class="mv-masthead">
    <h1>mecviz</h1>
    <button type="button" class="mv-link">Share</button>
    <dialog class="mv-share" aria-label="Share"></dialog>
  </div>`;

const isStandalone = (page) => Boolean(page.closest(":is([data-voila], .mv-site) .mecviz-app"));

// Work that is too large for the address stays with its entry in the browser's history.
const fragmentInHand = () => history.state?.mecviz ?? location.hash.slice(1);

async function takeWindow(page, { act, ask }, signal) {
  document.body.classList.add("mv-standalone");
  document.documentElement.lang ||= "en";
  page.insertAdjacentHTML("afterbegin", MASTHEAD);
  const dialog = page.querySelector(".mv-share");
  page.querySelector(".mv-masthead > button").onclick = async () => {
    dialog.innerHTML = (await ask("share", [location.href.split("#")[0]])) ?? "";
    if (dialog.innerHTML) dialog.showModal();
    copyLink(dialog);
  };
  dialog.onclick = ({ target }) => {
    if (target.matches("[data-copy]")) copyLink(dialog);
    else if (target === dialog || target.matches("button")) dialog.close();
  };
  addEventListener("hashchange", () => act("follow_link", [fragmentInHand(), false]), { signal });
  while (!(await act("follow_link", [fragmentInHand(), true])));
}

function keepAddress({ fragment, whole, title }, warn) {
  document.title = title;
  try {
    history.replaceState(whole ? { mecviz: whole } : null, "", `#${fragment}`);
  } catch {
    warn("This browser cannot keep this work over a reload. Share offers it as a file.");
    history.replaceState(null, "", `#${fragment}`);
  }
}

async function copyLink(dialog) {
  const field = dialog.querySelector("input");
  if (!field) return;
  field.select();
  // A page that comes over plain HTTP from another machine has no navigator.clipboard.
  const written = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
  const copied = written || document.execCommand("copy");
  dialog.querySelector("h2").textContent = copied ? "The link is copied" : "Copy this link";
}
