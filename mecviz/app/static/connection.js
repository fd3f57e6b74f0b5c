// The page's end of the line to Python, on which a message can be lost, and must not be too long.
const CHUNK_BYTES = 1 << 21; // the server drops the connection on a message of 10 MB
const FIRST_WAIT = 3000; // milliseconds with no answer, before the page asks what became of it
const LONGEST_WAIT = 30_000;
const UNASKED = ["resize", "catch_up"]; // the user does not wait for these
const SILENCE = "Python has not answered yet.";
const ENDED_KERNEL = ["restarting", "autorestarting", "dead"];

// Calls `ended` once the kernel that made this explorer is gone. The site has no kernel, and never calls it.
function whenKernelEnds(model, page, signal, ended) {
  // ipywidgets marks a widget that has no kernel, but it misses a crash, a shutdown and another tab's restart.
  const checkMark = () => page.classList.contains("jupyter-widgets-disconnected") && ended();
  model.on("comm_live_update", checkMark);
  queueMicrotask(checkMark);
  const kernel = model.widget_manager?.kernel;
  const listeners = {
    statusChanged: (_, status) => ENDED_KERNEL.includes(status) && ended(),
    iopubMessage: (_, { header }) => header.msg_type === "shutdown_reply" && ended(),
    disposed: () => ended(),
  };
  for (const [name, listener] of Object.entries(listeners)) {
    kernel?.[name]?.connect(listener);
    signal.addEventListener("abort", () => kernel?.[name]?.disconnect(listener));
  }
}

// `drawn` waits for the frame that shows a tap. `replied` takes each reply, emptied if it is another view's.
function connect(model, page, signal, drawn, replied) {
  const waiting = new Map(); // by ticket, oldest first: an action's name, and how to say that it is over
  const queries = new Map();
  const notice = page.appendChild(document.createElement("p"));
  Object.assign(notice, { className: "mv-notice", hidden: true, role: "alert" });
  let stopped = false;
  const warn = (text = "") => stopped || Object.assign(notice, { textContent: text, hidden: !text });
  for (const type of ["pointerdown", "keydown"]) page.addEventListener(type, () => warn(), { signal });
  let watchdog;

  whenKernelEnds(model, page, signal, () => {
    const advice = isStandalone(page) ? "Reload the page: the address holds your work." : "Run its cell again.";
    warn(`This explorer has stopped, because its kernel has ended. ${advice}`);
    stopped = true;
    clearTimeout(watchdog);
    page.classList.remove("mv-waiting");
    page.classList.add("mv-stopped");
    page.querySelector("dialog[open]")?.close();
    for (const part of [...page.children, page.nextElementSibling]) if (part) part.inert = part !== notice;
  });

  const sendChunk = (start, buffer) => model.send({ act: "chunk", args: [start] }, undefined, [buffer]);

  // Resolves to whether Python answered.
  function act(name, args) {
    if (stopped) return new Promise(() => {});
    const [ticket, bytes] = [Math.random(), new TextEncoder().encode(JSON.stringify([name, args]))];
    page.classList.add("mv-waiting");
    if (!waiting.size) watch(FIRST_WAIT);
    if (bytes.length > CHUNK_BYTES) {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        sendChunk(start, bytes.slice(start, start + CHUNK_BYTES).buffer);
      }
      model.send({ act: "chunked", args: [bytes.length], ticket });
    } else model.send({ act: name, args, ticket });
    return new Promise((over) => waiting.set(ticket, { name, over }));
  }

  // A query changes nothing, so the page does not wait for it.
  function ask(name, args) {
    const ticket = Math.random();
    model.send({ act: name, args, ticket });
    return new Promise((answer) => queries.set(ticket, answer));
  }

  function watch(milliseconds) {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => {
      if (!waiting.size || signal.aborted) return;
      const advice = isStandalone(page) ? "Wait, or reload: the address holds your work." : "It may be busy, or shut down.";
      const noticed = [...waiting.values()].some(({ name }) => !UNASKED.includes(name));
      if (noticed && milliseconds > FIRST_WAIT) warn(`${SILENCE} ${advice}`);
      act("catch_up", []);
      watch(Math.min(2 * milliseconds, LONGEST_WAIT));
    }, milliseconds);
  }

  // Python answers in order, so whatever was sent before `done` and still waits has been lost. Returns those.
  function settle(done) {
    const lost = [];
    for (const [ticket, { name, over }] of waiting) {
      waiting.delete(ticket);
      over(ticket === done);
      if (ticket === done) return lost;
      lost.push(name);
    }
  }

  // Regions come only when they change, so a host that can lose them numbers its updates.
  let [serial, missed] = [model.get("serial"), false];
  model.on("change:serial", () => {
    missed ||= model.get("serial") !== serial + 1;
    serial = model.get("serial");
  });

  model.on("msg:custom", async (message, buffers) => {
    if ("answered" in message) {
      queries.get(message.answered)?.(message.answer);
      return queries.delete(message.answered);
    }
    const behind = missed || message.serial !== serial;
    await drawn();
    const own = waiting.has(message.done);
    if (own) {
      missed = false;
      watch(FIRST_WAIT);
      const lost = settle(message.done);
      if (notice.textContent.startsWith(SILENCE)) warn();
      if (lost.some((name) => !UNASKED.includes(name))) {
        warn("The connection was interrupted. Check that your last action took effect.");
      }
      if (behind || lost.length) act("catch_up", []);
    }
    page.classList.toggle("mv-waiting", waiting.size > 0);
    replied(own ? message : {}, buffers);
  });

  return { act, ask, sendChunk, warn, isIdle: () => !waiting.size };
}
