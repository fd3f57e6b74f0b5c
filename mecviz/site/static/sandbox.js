// A course page may put the site in a sandboxed frame, where the browser drops forms and downloads in silence.
const DOWNLOAD_DOUBT =
  "If no file arrived, the page around this one blocks downloads. Press Share, and open the link in a new tab.";

export function adaptToSandbox(page) {
  if (!isSandboxed()) return;
  if (!formsWork()) submitByScript(page);
  // No browser tells a frame whether it may download.
  document.addEventListener("click", ({ target }) => {
    if (!target.matches("a[download]")) return;
    const notice = page.querySelector(".mv-notice");
    Object.assign(notice, { textContent: DOWNLOAD_DOUBT, hidden: false });
    notice.scrollIntoView({ block: "nearest" });
  });
}

// Every sandbox, whatever it allows, forbids setting the domain.
function isSandboxed() {
  if (window.parent === window) return false;
  try {
    document.domain = location.hostname;
    return false;
  } catch {
    return true;
  }
}

function formsWork() {
  const form = document.body.appendChild(document.createElement("form"));
  let submitted = false;
  form.onsubmit = (event) => {
    event.preventDefault();
    submitted = true;
  };
  form.requestSubmit();
  form.remove();
  return submitted;
}

// The explorer's forms go nowhere: all they need is the event, which such a sandbox withholds.
function submitByScript(page) {
  const submit = (event, form, submitter) => {
    event.preventDefault();
    if (!form.reportValidity()) return;
    form.dispatchEvent(new SubmitEvent("submit", { bubbles: true, cancelable: true, submitter }));
  };
  page.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (button?.form && button.type === "submit") submit(event, button.form, button);
  });
  page.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("form input")) return;
    const { form } = event.target;
    const defaultButton = [...form.elements].find((control) => control.type === "submit");
    if (!defaultButton?.disabled) submit(event, form, defaultButton);
  });
}
