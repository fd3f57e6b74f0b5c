// Files between the user's machine and the kernel, for pages that have no file browser.
const CHUNK_BYTES = 1 << 21; // the server drops the connection on a message of 10 MB

async function upload(input, model, act) {
  const [file] = input.files;
  if (!file) return;
  // Past the limit only the size goes up, for the kernel to refuse.
  const size = file.size <= Number(input.dataset.limit) ? file.size : 0;
  for (let start = 0; start < size; start += CHUNK_BYTES) {
    const chunk = await file.slice(start, start + CHUNK_BYTES).arrayBuffer();
    model.send({ act: "chunk", args: [start] }, undefined, [chunk]);
  }
  act(input.dataset.act, [...JSON.parse(input.dataset.args), file.name, file.size]);
  input.value = "";
}

function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
