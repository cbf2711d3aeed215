// The panel with the count, its factors, the notation and the derivation.

import { ask } from "./api.js";
import { all, byId, copyOnClick, element } from "./dom.js";

const MOST_FACTORS_SHOWN = 300;
const MOST_IN_A_LINE = 23;
let asked = null;
let shown = {};

function showFactors(text) {
  const factors = text ? text.split(" * ") : [];
  const nodes = factors.slice(0, MOST_FACTORS_SHOWN).flatMap((factor, i) => {
    const [base, exponent] = factor.split("^");
    return [i ? " · " : "= ", base, ...(exponent ? [element("sup", exponent)] : [])];
  });
  byId("factors").replaceChildren(...nodes, factors.length > MOST_FACTORS_SHOWN ? " · …" : "");
}

// It breaks only between its parts, and a long part breaks in the middle.
function showNumber(text) {
  const parts = text.split(/(?<=\/)|(?<= )(?=\()/).flatMap((part) => {
    const half = Math.ceil(part.length / 2);
    return part.trim().length > MOST_IN_A_LINE ? [part.slice(0, half), part.slice(half)] : [part];
  });
  byId("count").replaceChildren(...parts.map((part) => element("span", part)));
}

function display(answer) {
  shown = answer;
  showNumber(answer.short ?? (answer.error ? "—" : "…"));
  const family = answer.members ? `In the atlas: ${answer.members.join(", ")}` : "In no family of the atlas";
  byId("family").textContent = answer.method ? family : "";
  byId("reason").textContent = answer.error ?? (answer.reason ? `No tiling: ${answer.reason}.` : "");
  showFactors(answer.factored === answer.count ? "" : answer.factored);
  byId("method").textContent = [
    answer.method && `Method: ${answer.method}`,
    answer.status === "checked" && "this formula is checked on small cases, not proved",
    answer.caveat,
    ...(answer.notes ?? []),
  ]
    .filter(Boolean)
    .join("; ");
  byId("script").textContent = answer.notation ?? "";
  const steps = answer.steps ?? [];
  byId("derivation").replaceChildren(
    ...steps.flatMap(([heading, text]) => [element("dt", heading), element("dd", text)]),
  );
  for (const button of all("[data-copy]")) button.disabled = !answer[button.dataset.copy];
}

// The old count goes at once: it must never stand beside a new region.
export async function showCount({ region, values, symmetry }) {
  const request = { region, values, symmetry };
  if (JSON.stringify(request) === asked) return;
  asked = JSON.stringify(request);
  byId("counted").textContent = symmetry ? `Tilings with the symmetry ${symmetry}` : "Tilings";
  display({});
  const answer = await ask("count", "count", request);
  if (!answer) return;
  if (answer.error) asked = null;
  display(answer);
}

for (const button of all("[data-copy]")) copyOnClick(button, () => shown[button.dataset.copy]);
