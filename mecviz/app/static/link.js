// In the app and the site the explorer has the window to itself: its title, its address, and Share.
const MASTHEAD = `
  <div class="mv-masthead">
    <h1>mecviz</h1>
    <h2>The explorer</h2>
    <button type="button" class="mv-link" data-restart hidden>Start again</button>
    <button type="button" class="mv-link" data-share>Share</button>
    <dialog class="mv-share" aria-label="Share"></dialog>
  </div>`;

const isStandalone = (page) => Boolean(page.closest(":is([data-voila], .mv-site) .mecviz-app"));

// A reload of the page around a frame gives the frame its first address again. So a frame leaves its address
// alone, and keeps its work in the tab's storage, under that address and its place among the page's frames.
const isFramed = () => window.parent !== window;

function frameKey() {
  const places = [];
  for (let frame = window; frame !== frame.parent; frame = frame.parent) {
    // Of a window from another origin, little but its frames can be read.
    const siblings = Array.from({ length: frame.parent.length }, (_, i) => frame.parent[i]);
    places.push(siblings.indexOf(frame));
  }
  return `mecviz ${places} ${location.pathname}${location.hash}`;
}

// Some browsers deny storage to a frame from another site. Then the script of the embed snippet (share.py)
// keeps the work in the outer page's storage, and hands it back in the frame's name.
const NAME_PREFIX = "mecviz:";
const outerPageKeeps = () => window.name.startsWith(NAME_PREFIX);

function keptForFrame() {
  if (!isFramed()) return null;
  try {
    return sessionStorage.getItem(frameKey());
  } catch {
    return (outerPageKeeps() && window.name.slice(NAME_PREFIX.length)) || null;
  }
}

let toldOfLoss = false;

function keepForFrame(fragment, warn) {
  try {
    sessionStorage.setItem(frameKey(), fragment);
  } catch {
    if (outerPageKeeps()) {
      window.name = NAME_PREFIX + fragment;
      window.parent.postMessage({ mecviz: fragment }, "*");
    } else if (!toldOfLoss) {
      warn("This browser cannot keep this work over a reload. Share offers a copy.");
      toldOfLoss = true;
    }
  }
}

// Work that is too large for the address stays with its entry in the browser's history.
const fragmentInHand = () => keptForFrame() ?? history.state?.mecviz ?? location.hash.slice(1);

async function takeWindow(page, { act, ask }, signal) {
  document.body.classList.add("mv-standalone");
  document.documentElement.lang ||= "en";
  page.insertAdjacentHTML("afterbegin", MASTHEAD);
  const dialog = page.querySelector(".mv-share");
  const site = JSON.parse(document.body.dataset.settings ?? "null");
  const showShare = (html) => {
    if (!html) return;
    dialog.innerHTML = html;
    if (!dialog.open) dialog.showModal();
    dialog.querySelector("[data-copy=link]")?.click();
  };
  const share = async () => showShare(await ask("share", [location.origin + location.pathname, Boolean(site)]));
  page.querySelector("[data-share]").onclick = share;
  dialog.onsubmit = async (event) => {
    event.preventDefault();
    if (event.target.dataset.act) return setTimeout(share); // once the page has sent its action
    showShare(await ask("share_on_site", [event.target.elements.site.value]));
    dialog.querySelector("[name=site]")?.focus();
  };
  dialog.onclick = ({ target }) => {
    if (target.matches("[data-copy]")) copyField(dialog, target);
    else if (target === dialog || target.matches("[type=button]")) dialog.close();
  };
  // A reload no longer leads back to what the frame was given, so this does.
  const restart = page.querySelector("[data-restart]");
  restart.hidden = !(site && isFramed());
  const start = page.closest(".mv-guide-first") ? "guide" : ""; // where no graph was given
  restart.onclick = () => act("follow_link", [location.hash.slice(1) || (start && `${start}&`) + site.opening, false]);
  addEventListener("hashchange", () => outerPageKeeps() && (window.name = NAME_PREFIX), { signal }); // another link's work
  addEventListener("hashchange", () => act("follow_link", [fragmentInHand(), false]), { signal });
  while (!(await act("follow_link", [fragmentInHand() || start, true])));
}

function keepAddress({ fragment, whole, title }, warn) {
  document.title = title;
  if (isFramed()) return keepForFrame(whole ?? fragment, warn);
  try {
    history.replaceState(whole ? { mecviz: whole } : null, "", `#${fragment}`);
  } catch {
    warn("This browser cannot keep this work over a reload. Share offers it as a file.");
    history.replaceState(null, "", `#${fragment}`);
  }
}

async function copyField(dialog, button) {
  const [field, what] = [button.parentElement.querySelector("input"), button.dataset.copy];
  field.select();
  // A page that comes over plain HTTP from another machine has no navigator.clipboard.
  const written = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
  const copied = written || document.execCommand("copy");
  dialog.querySelector("h2").textContent = copied ? `The ${what} is copied` : `Copy this ${what}`;
}
