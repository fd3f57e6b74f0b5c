// Files between the user's machine and the kernel, for pages that have no file browser.
async function upload(input, { act, sendChunk }) {
  const [file] = input.files;
  if (!file) return;
  // Past the limit only the size goes up, for the kernel to refuse.
  const size = file.size <= Number(input.dataset.limit) ? file.size : 0;
  for (let start = 0; start < size; start += CHUNK_BYTES) {
    sendChunk(start, await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
  }
  act(input.dataset.act, [...JSON.parse(input.dataset.args), file.name, file.size]);
  input.value = "";
}

function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  // VS Code saves the file when the click reaches the body.
  const link = document.body.appendChild(Object.assign(document.createElement("a"), { href, download: name }));
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// A page that comes over plain HTTP from another machine has no navigator.clipboard.
function copyText(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text).catch(() => {});
  const put = (event) => (event.clipboardData.setData("text/plain", text), event.preventDefault());
  document.addEventListener("copy", put, { once: true });
  document.execCommand("copy");
  document.removeEventListener("copy", put);
}
