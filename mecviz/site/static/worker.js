// Starts Python away from the page's thread, and then passes messages between the two.
const LARGE_FILES = ["pyodide.asm.wasm.bin", "modules.bin"];
const PROGRESS_STEPS = 20; // each costs the page a frame
const MODULES = "/modules"; // the folder in which Python finds them, as in libraries.py
const EMPTY_ZIP = `PK\x05\x06${"\0".repeat(18)}`;

function download(urls, sizes) {
  const total = LARGE_FILES.reduce((sum, name) => sum + sizes[name], 0);
  let [loaded, told] = [0, 0];
  const count = (chunk, stream) => {
    loaded += chunk.length;
    if (loaded >= total || loaded - told > total / PROGRESS_STEPS) postMessage({ loaded: (told = loaded), total });
    stream.enqueue(chunk);
  };
  const bytes = async (name) => {
    const response = await fetch(urls[name]);
    if (!response.ok) throw new Error(`${name} is missing from this site (${response.status})`);
    const counted = response.body.pipeThrough(new TransformStream({ transform: count }));
    const content = new Response(counted.pipeThrough(new DecompressionStream("gzip")));
    return content.arrayBuffer().catch(() => {
      throw new Error(`${name} did not arrive whole. Check the connection, and reload`);
    });
  };
  return Promise.all(LARGE_FILES.map(bytes));
}

// `bundled` in archives.py writes these.
function unpack(bundle, files) {
  const bytes = new Uint8Array(bundle);
  let start = bytes.indexOf("\n".charCodeAt(0)) + 1;
  for (const [path, size] of JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)))) {
    const file = `${MODULES}/${path}`;
    files.mkdirTree(file.slice(0, file.lastIndexOf("/")));
    files.writeFile(file, bytes.subarray(start, (start += size)), { canOwn: true });
  }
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

async function start({ opening, panels, urls, sizes, archives }) {
  const [[wasm, modules], { loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    download(urls, sizes),
    import(urls["pyodide.js"]),
    import(urls["pyodide.asm.js"]),
  ]);
  // Pyodide takes these two only by fetching them. Its standard library is among the modules.
  const inHand = { "pyodide.asm.wasm": wasm, "python_stdlib.zip": EMPTY_ZIP };
  const fetchFromHost = fetch;
  self.fetch = async (url) => {
    const content = inHand[String(url).split("/").pop()];
    return content ? new Response(content, { headers: { "Content-Type": "application/wasm" } }) : fetchFromHost(url);
  };
  const indexURL = new URL(".", location).href;
  const pyodide = await loadPyodide({
    indexURL,
    lockFileURL: urls["pyodide-lock.json"],
    createPyodideModule,
    env: { PYTHONPATH: MODULES },
    fsInit: (files) => unpack(modules, files),
  });
  self.fetch = fetchFromHost;
  const post = (json, ...buffers) => postMessage({ json, buffers: buffers.map((bytes) => bytes.toJs()) });
  const host = pyodide.pyimport("mecviz.site.worker");
  return host.start(opening, panels, pyodide.toPy(archives), post, (name) => fetchNow(urls[name]));
}

onmessage = async ({ data: settings }) => {
  try {
    const receive = await start(settings);
    onmessage = ({ data }) => receive(data.json, ...data.buffers);
    postMessage({ ready: true });
  } catch (error) {
    console.error(error); // with the whole traceback
    postMessage({ failed: error.message.trim().split("\n").pop() });
  }
};
