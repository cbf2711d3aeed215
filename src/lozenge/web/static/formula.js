// "Find the formula": the server's guess, typeset by the browser.

import { ask, cancel } from "./api.js";
import { byId, copyOnClick, element } from "./dom.js";

const MATHML = "http://www.w3.org/1998/Math/MathML";
let family = null;
let latex = "";

function built([tag, content]) {
  const node = document.createElementNS(MATHML, tag);
  if (tag === "math") node.setAttribute("display", "block");
  node.append(...(typeof content === "string" ? [content] : content.map(built)));
  return node;
}

function display(answer) {
  latex = answer.latex;
  byId("formula").hidden = !latex && !answer.error;
  byId("formula-heading").textContent = latex ? "Conjecture, not proved" : "No formula";
  byId("copy-latex").hidden = !latex;
  byId("typeset").replaceChildren(...(answer.lines ?? []).map(built));
  const remarks = [...(answer.remarks ?? [answer.error ?? ""]), ...(answer.notes ?? [])];
  byId("remarks").replaceChildren(...remarks.map((text) => element("p", text)));
}

// A formula must never stand beside another family.
export function forgetFormula({ region, symmetry }) {
  if (family === `${region} ${symmetry}`) return;
  family = `${region} ${symmetry}`;
  cancel("formula");
  display({});
}

export function connectFormula(store) {
  byId("find").addEventListener("click", async () => {
    const asked = family;
    const answer = await ask("formula", "formula", store.current);
    if (answer && asked === family) display(answer.cancelled ? {} : answer);
  });
  copyOnClick(byId("copy-latex"), () => latex);
}
