// Starts Python away from the page's thread, and then passes messages between the two.
const LARGE_FILES = ["pyodide.asm.wasm.bin", "python_stdlib.zip", "mecviz.zip", "markupsafe.zip"];

async function download(urls, sizes) {
  const total = LARGE_FILES.reduce((sum, name) => sum + sizes[name], 0);
  let loaded = 0;
  const count = (chunk, stream) => {
    postMessage({ loaded: (loaded += chunk.length), total });
    stream.enqueue(chunk);
  };
  const bytes = async (name) => {
    const response = await fetch(urls[name]);
    if (!response.ok) throw new Error(`${name} is missing from this site (${response.status})`);
    const counted = response.body.pipeThrough(new TransformStream({ transform: count }));
    const stream = name.endsWith(".bin") ? counted.pipeThrough(new DecompressionStream("gzip")) : counted;
    return new Response(stream).arrayBuffer();
  };
  return Promise.all(LARGE_FILES.map(bytes));
}

// For an import, which cannot wait for a promise.
function fetchNow(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  return request.status === 200 ? request.response : undefined;
}

async function start({ opening, panels, urls, sizes }) {
  const [[wasm, stdlib, ...packages], { loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    download(urls, sizes),
    import(urls["pyodide.js"]),
    import(urls["pyodide.asm.js"]),
  ]);
  // Pyodide takes these two only by fetching them.
  const inHand = { "pyodide.asm.wasm": wasm, "python_stdlib.zip": stdlib };
  const fetchFromHost = fetch;
  self.fetch = async (url) => {
    const content = inHand[String(url).split("/").pop()];
    return content ? new Response(content, { headers: { "Content-Type": "application/wasm" } }) : fetchFromHost(url);
  };
  const indexURL = new URL(".", location).href;
  const pyodide = await loadPyodide({ indexURL, lockFileURL: urls["pyodide-lock.json"], createPyodideModule });
  self.fetch = fetchFromHost;
  for (const archive of packages) pyodide.unpackArchive(archive, "zip");
  const post = (json, ...buffers) => postMessage({ json, buffers: buffers.map((bytes) => bytes.toJs()) });
  return pyodide.pyimport("mecviz.site.worker").start(opening, panels, post, (name) => fetchNow(urls[name]));
}

onmessage = async ({ data: settings }) => {
  try {
    const receive = await start(settings);
    onmessage = ({ data }) => receive(data.json, ...data.buffers);
    postMessage({ ready: true });
  } catch (error) {
    postMessage({ failed: error.message.trim().split("\n").pop() });
  }
};
