// Gives the page what Jupyter would: a model whose other end is Python, and a cytoscape.js.
const find = (selector) => document.querySelector(selector);
const say = (text) => (find(".mv-loading [role=status]").textContent = text);

// The members of an anywidget's model that the page uses.
function modelOf(worker) {
  const [state, events] = [{}, new EventTarget()];
  const emit = (name, ...detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
  worker.addEventListener("message", ({ data: { json = "{}", buffers } }) => {
    const { regions = {}, reply } = JSON.parse(json);
    Object.assign(state, regions);
    for (const name in regions) emit(`change:${name}`);
    if (reply) emit("msg:custom", reply, buffers);
  });
  return {
    get: (name) => state[name],
    on: (name, handle) => events.addEventListener(name, ({ detail }) => handle(...detail)),
    send: (message, _, buffers = []) => worker.postMessage({ json: JSON.stringify(message), buffers }, buffers),
  };
}

// The bar always has a value: without one it is animated, which takes time from Python on a slow device.
const DOWNLOAD_SHARE = 0.8;

function showProgress(loaded, total) {
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  find("progress").value = (DOWNLOAD_SHARE * loaded) / total;
  say(loaded < total ? `Loading: ${megabytes(loaded)} of ${megabytes(total)} MB` : "Starting Python…");
}

async function start() {
  if (location.protocol === "file:") throw new Error("it needs a web server, such as mecviz site DIR --serve");
  if (window.origin === "null") throw new Error(`its frame's sandbox lacks allow-same-origin. Open ${location} in a new tab`);
  const settings = JSON.parse(document.body.dataset.settings);
  const { urls } = settings;
  for (const name in urls) urls[name] = new URL(urls[name], location).href;
  const worker = new Worker(urls["worker.js"], { type: "module" });
  const model = modelOf(worker);
  const python = new Promise((resolve, reject) => {
    worker.onerror = ({ message }) => reject(new Error(message ?? "worker.js could not be loaded"));
    worker.onmessage = ({ data: { loaded, total, ready, failed } }) => {
      if (loaded) showProgress(loaded, total);
      if (ready) resolve();
      if (failed) reject(new Error(failed));
    };
  });
  worker.postMessage(settings);
  const [{ default: cytoscape }, { default: page }, { adaptToSandbox }] = await Promise.all([
    import(urls["cytoscape.js"]),
    import(urls["page.js"]),
    import(urls["sandbox.js"]),
    python,
  ]).finally(() => (worker.onmessage = null));
  cytoscape({ container: find(".mecviz-graph"), minZoom: 0.03, maxZoom: 4, autounselectify: true, boxSelectionEnabled: false });
  page.render({ model, el: find(".mecviz > div") });
  adaptToSandbox(find(".mv-page"));
}

start().catch(({ message }) => {
  find("progress").remove();
  say(`The explorer could not start: ${message}.`);
});
