// Small helpers for the document. Text is only ever set as text, never as markup.

export const byId = (id) => document.getElementById(id);
export const all = (selector) => [...document.querySelectorAll(selector)];

export function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function say(text = "") {
  byId("message").textContent = text;
  byId("message").hidden = !text;
}

// Shows an answer's error or notes, and tells whether the answer can be used.
export function accepted(answer) {
  if (answer?.error || answer?.notes?.length) say(answer.error ?? answer.notes.join(". "));
  return Boolean(answer && !answer.error);
}

export function copyOnClick(button, text) {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 1200);
    } catch {
      say("The browser did not allow copying.");
    }
  });
}
