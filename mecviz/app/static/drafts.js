// Keeps what is typed into a form until Python has taken it, even while the form is not on the page.
function keepDrafts(page, signal) {
  const drafts = new Map();
  const TYPED = "form[data-act] :is(textarea, input:not([type]), input[type=text])";
  const keyOf = (field) => `${field.form.dataset.act} ${field.name}`;
  const fieldsIn = (element) => [...element.querySelectorAll(TYPED)];

  function note(field) {
    drafts.set(keyOf(field), { text: field.value, offered: field.defaultValue });
  }

  // Python may since have put another text into the field, and that is then the one to show.
  function restore(element) {
    for (const field of drafts.size ? fieldsIn(element) : []) {
      const draft = drafts.get(keyOf(field));
      if (draft?.offered !== field.defaultValue) drafts.delete(keyOf(field));
      else if (field.value !== draft.text) field.value = draft.text;
    }
  }

  // The form's drafts end as it is sent. The function that this returns brings them back.
  function send(form) {
    const sent = fieldsIn(form).map((field) => [keyOf(field), drafts.get(keyOf(field))]);
    for (const [key] of sent) drafts.delete(key);
    return () => {
      for (const [key, draft] of sent) if (draft && !drafts.has(key)) drafts.set(key, draft);
      restore(page);
    };
  }

  page.addEventListener("input", ({ target }) => target.matches(TYPED) && note(target), { signal });
  return { restore, send };
}
