// The guide's first scene stands in for the page while Python loads, and then hands on what was pressed.
const early = document.querySelector(".mv-early");
const sceneName = early?.querySelector(".mv-guide").dataset.scene;
const loading = document.querySelector(".mv-loading");
const pressed = [];

function withdraw() {
  early.remove();
  loading.classList.remove("mv-aside");
}

function press({ target }) {
  const control = target.closest("[data-act]");
  if (!control) return;
  pressed.push(control.dataset);
  const answer = [...early.querySelectorAll("template")].find(
    ({ dataset }) => dataset.guess === control.textContent,
  );
  if (answer) {
    early.querySelector(".mv-header").replaceChildren(answer.content);
    early.querySelector(".mv-words").focus();
  } else withdraw(); // anything else has to wait, behind the usual loading screen
}

function handOver(page) {
  withdraw();
  if (page.querySelector(".mv-guide")?.dataset.scene !== sceneName) return; // a frame had kept other work
  for (const { act, args } of pressed) {
    const controls = [...page.querySelectorAll("[data-act]")];
    controls.find(({ dataset }) => dataset.act === act && dataset.args === args)?.click();
  }
}

if (early && ["", "#guide", `#guide=${sceneName}`].includes(location.hash)) {
  early.hidden = false;
  loading.classList.add("mv-aside");
  early.addEventListener("click", press);
  const page = document.querySelector(".mecviz > div");
  const ready = new MutationObserver(() => {
    if (!page.querySelector(".mv-over")) return;
    ready.disconnect();
    handOver(page);
  });
  ready.observe(page, { childList: true, subtree: true });
} else early?.remove();
