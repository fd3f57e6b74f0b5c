// Chooses what shows while Python loads. The guide stands in for the page, and then hands on what was pressed.
const early = document.querySelector(".mv-early");
const loading = document.querySelector(".mv-loading");
const page = document.querySelector(".mecviz > div");
const templates = [...early.querySelectorAll("template")];
const firstScene = templates[0].dataset.scene;
const GUIDE_LINK = /^#guide(?:=([\w-]*))?\W*?(&.*)?$/; // as in address.py
let openingScene, hasWork, pressed;

const templateFor = (key, value) => templates.find(({ dataset }) => dataset[key] === value);

// With no template it shows the plain loading screen.
function show(template) {
  early.hidden = !template;
  const scene = template?.content.firstElementChild.dataset.scene;
  // Only the first scene has its picture here. In the others the progress takes the picture's place.
  early.classList.toggle("mv-no-picture", scene !== firstScene);
  loading.classList.toggle("mv-in-guide", Boolean(scene));
  loading.classList.toggle("mv-aside", scene === firstScene);
  if (!template) return;
  early.querySelector(".mv-header").replaceChildren(template.content.cloneNode(true));
  const picture = templateFor("picture", template.dataset.guess ? "telling" : "asking");
  early.querySelector(".mv-panel").replaceChildren(picture.content.cloneNode(true));
  if (hasWork) early.querySelector(".mv-way-out").textContent = early.dataset.backToWork;
}

function followAddress() {
  const opening = early.closest(".mv-guide-first") ? "#guide" : "";
  const [inGuide, name = firstScene, work] = (location.hash || opening).match(GUIDE_LINK) ?? [];
  const template = inGuide && (templateFor("scene", name) ?? templates[0]);
  [openingScene, hasWork, pressed] = [template?.dataset.scene, Boolean(work), []];
  loading.dataset.opens = hasWork || (location.hash && !inGuide) ? "link" : "site";
  show(template);
}

function press({ target }) {
  const control = target.closest("[data-act]");
  if (!control) return;
  pressed.push(control.dataset);
  const [scene, guess] = JSON.parse(control.dataset.args);
  if (guess) show(templateFor("guess", guess));
  else if (control.dataset.act === "start_over") show(templates[0]);
  else show(scene && templateFor("scene", scene));
  early.querySelector(".mv-words").focus();
}

function until(condition) {
  return new Promise((go) => {
    const look = () => {
      if (!condition()) return;
      changes.disconnect();
      go();
    };
    const changes = new MutationObserver(look);
    changes.observe(page, { childList: true, subtree: true, attributeFilter: ["class"] });
    look();
  });
}

// The page stays covered until it has caught up, so that no scene flashes by.
async function handOver() {
  const isAsOpened = page.querySelector(".mv-guide")?.dataset.scene === openingScene; // a frame may keep other work
  for (const { act, args } of isAsOpened ? pressed : []) {
    const controls = [...page.querySelectorAll("[data-act]")];
    controls.find(({ dataset }) => dataset.act === act && dataset.args === args)?.click();
    await until(() => !page.matches(".mv-waiting"));
  }
  removeEventListener("hashchange", followAddress);
  early.remove();
  loading.remove();
}

followAddress();
addEventListener("hashchange", followAddress);
early.addEventListener("click", press);
// The graph's overlay comes once the address has been followed. A slow link has a notice of its own.
until(() => page.querySelector(".mv-over, .mv-slow-link")).then(handOver);
