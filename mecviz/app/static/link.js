// In the app and the site the explorer has the window to itself: its title, its address, and Share.
const MASTHEAD = `
  <div class="mv-masthead">
    <h1>mecviz</h1>
    <h2>The explorer</h2>
    <button type="button" class="mv-link" data-restart hidden>Start again</button>
    <button type="button" class="mv-link" data-share>Share</button>
    <dialog class="mv-share" aria-label="Share"></dialog>
  </div>`;

const SLOW_LINK = `
  <div class="mv-slow-link"
       style="visibility: visible; position: fixed; inset: 0; display: grid; place-content: center; gap: 1em">
    <p role="status">Counting the DAGs of this link…</p>
    <button type="button" class="mv-button" data-act="stop" data-args="[]">Stop</button>
  </div>`;
const SCENE_ALONE = /^guide[^&]*$/;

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

async function takeWindow(page, { act, ask, warn }, drafts, signal) {
  document.body.classList.add("mv-standalone");
  document.documentElement.lang ||= "en";
  page.insertAdjacentHTML("afterbegin", MASTHEAD);
  const dialog = page.querySelector(".mv-share");
  const site = JSON.parse(document.body.dataset.settings ?? "null");
  const showShare = (html) => {
    if (!html) return;
    dialog.innerHTML = html;
    drafts.restore(dialog);
    if (dialog.querySelector("textarea")?.value) dialog.querySelector("details:has(textarea)").open = true;
    if (!dialog.open) dialog.showModal();
    if (!dialog.querySelector("[role=alert]")) dialog.querySelector("[data-copy=link]")?.click();
  };
  const share = async () => showShare(await ask("share", [location.origin + location.pathname, Boolean(site)]));
  page.querySelector("[data-share]").onclick = share;
  dialog.onsubmit = async (event) => {
    event.preventDefault();
    if (event.target.dataset.act) return setTimeout(share); // once the page has sent its action
    showShare(await ask("share_on_site", [event.target.elements.site.value]));
    dialog.querySelector("[name=site]")?.focus();
  };
  let pressed; // a drag that selects text and ends outside is a click on the dialog too
  dialog.onpointerdown = ({ target }) => (pressed = target);
  dialog.onclick = ({ target }) => {
    if (target.matches("[data-copy]")) copyField(dialog, target);
    else if ((target === dialog && pressed === dialog) || target.matches("[type=button]")) dialog.close();
  };
  // A reload no longer leads back to what the frame was given, so this does.
  const restart = page.querySelector("[data-restart]");
  restart.hidden = !(site && isFramed());
  const start = page.closest(".mv-guide-first") ? "guide" : ""; // where no graph was given
  restart.onclick = () => act("follow_link", [location.hash.slice(1) || (start && `${start}&`) + site.opening, false]);
  addEventListener("hashchange", () => outerPageKeeps() && (window.name = NAME_PREFIX), { signal }); // another link's work
  addEventListener("popstate", () => dialog.close(), { signal });
  followHistory(act, warn, signal);
  await arrive(warn, async () => {
    while (!(await act("follow_link", [fragmentInHand() || start, true])));
    await waitForSlowLink(page, warn);
  });
}

// A link can take long to count. Until then the page still holds the opening graph, and so stays hidden.
async function waitForSlowLink(page, warn) {
  const isCounting = () => !latestAddress && page.querySelector(".mv-statusbar .mv-busy");
  if (!isCounting()) return;
  page.insertAdjacentHTML("beforeend", SLOW_LINK);
  const notice = page.querySelector(".mv-slow-link");
  notice.querySelector("button").onclick = () => warn("The graph on show is not the link's. Reload to try it again.");
  while (isCounting()) await new Promise((go) => setTimeout(go, 25));
  notice.remove();
}

// Each scene of the guide has an entry in the browser's history, and so has the work before and after it.
// The entries since the last link to other work share a trail. Along it, Back and Forward change the scene
// alone, since the work in such an entry's address may be out of date.
let trail;
let sceneInAddress = ""; // empty outside the guide
let latestAddress;
let arrivals = 0; // at an entry, which Python has yet to answer

const trailOfEntry = () => history.state?.trail ?? Math.random();
const isOnTrail = () => history.state?.trail === trail;

function followHistory(act, warn, signal) {
  trail = trailOfEntry();
  const alongTrail = () => {
    const { scene } = history.state;
    arrive(warn, () => (scene ? act("follow_link", [`guide=${scene}`, false]) : act("leave_guide", [])));
  };
  const toLink = () => {
    const fragment = fragmentInHand();
    if (!SCENE_ALONE.test(fragment)) trail = trailOfEntry();
    latestAddress = undefined; // a link that does not open stays in the address
    arrive(warn, () => act("follow_link", [fragment, false]));
  };
  addEventListener("popstate", () => isOnTrail() && alongTrail(), { signal });
  addEventListener("hashchange", () => isOnTrail() || toLink(), { signal });
}

// The address waits for the last answer, because a quick second Back leaves the entry that the first was for.
async function arrive(warn, follow) {
  arrivals += 1;
  await follow();
  arrivals -= 1;
  if (!arrivals && latestAddress) writeAddress(latestAddress, "replaceState", warn);
}

function keepAddress(address, warn) {
  const sceneBefore = sceneInAddress;
  [latestAddress, sceneInAddress] = [address, address.scene];
  if (arrivals) return;
  if (address.scene === sceneBefore || isFramed()) return writeAddress(address, "replaceState", warn);
  if (!isOnTrail()) history.replaceState({ ...history.state, trail, scene: sceneBefore }, "");
  writeAddress(address, "pushState", warn);
}

function writeAddress({ fragment, whole, scene, title }, method, warn) {
  if (isFramed()) keepForFrame(whole ?? fragment, warn);
  else {
    try {
      history[method]({ trail, scene, mecviz: whole }, "", `#${fragment}`);
    } catch {
      warn("This browser cannot keep this work over a reload. Share offers it as a file.");
      history[method]({ trail, scene }, "", `#${fragment}`);
    }
  }
  document.title = title; // last, or the entry before would take it
}

async function copyField(dialog, button) {
  const [field, what] = [button.parentElement.querySelector("input"), button.dataset.copy];
  field.select();
  // A page that comes over plain HTTP from another machine has no navigator.clipboard.
  const written = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
  const copied = written || document.execCommand("copy");
  dialog.querySelector("h2").textContent = copied ? `The ${what} is copied` : `Copy this ${what}`;
}
