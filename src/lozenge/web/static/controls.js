// Shows the state in the controls, and each control only where it applies.
// An element with data-when is shown if each word there is true; "a|b" is true if either is.

import { all, byId, element } from "./dom.js";

export const SIDES = ["a", "b", "k"];
export const tool = () => byId("tool").value;
let facts = { has: [], values: {}, symmetries: [] };

export function showControls(store) {
  const state = store.current;
  const words = new Set([...facts.has, `view:${state.view}`]);
  if (state.symmetry) words.add("symmetric");
  if (state.q !== "1") words.add("tilted");
  if (state.view !== "solid") words.add("flat");
  const applies = (part) =>
    part.dataset.when.split(" ").every((word) => word.split("|").some((one) => words.has(one)));
  const chosen = byId("tool").selectedOptions[0];
  if (chosen.dataset.when && facts.has.length && !applies(chosen)) byId("tool").value = "triangle";
  words.add(`tool:${tool()}`);
  for (const part of all("[data-when]")) part.toggleAttribute("hidden", !applies(part));
  // A hidden option would stay chosen.
  if (byId("format").selectedOptions[0].hidden) byId("format").value = "png";
  byId("tool").options[0].textContent = words.has("squares") ? "Square" : "Triangle";

  const names = new Set(["", ...facts.symmetries, state.symmetry]);
  byId("symmetry").replaceChildren(...[...names].map((name) => new Option(name || "none", name)));
  for (const control of all(".bar [name]")) {
    const value = state[control.name];
    if (control.type === "radio") control.checked = control.value === value;
    else if (control.type === "checkbox") control.checked = value;
    else if (control !== document.activeElement || control.tagName === "SELECT") {
      control.value = control.name === "seed" && state.tiling ? "" : value;
    }
  }
  byId("stage").dataset.using = state.view === "region" ? tool() : "pan";
  byId("stage").dataset.showing = state.view;
  byId("undo").disabled = !store.past.length;
  byId("redo").disabled = !store.future.length;
  if (state.view === "cut") byId("derivation-box").open = true;
}

function showSliders(values) {
  const sliders = byId("sliders");
  const names = Object.keys(values);
  if (String(all("#sliders input").map((input) => input.name)) !== String(names)) {
    const rows = names.map((name) => {
      const row = element("label", "");
      const input = Object.assign(document.createElement("input"), { type: "range", name, max: 20 });
      input.setAttribute("aria-label", `Value of ${name}`);
      row.append(element("i", name), input, element("output", ""));
      return row;
    });
    sliders.replaceChildren(...rows);
  }
  for (const input of all("#sliders input")) {
    const value = values[input.name];
    input.min = Math.min(0, value);
    if (value >= input.max && input !== document.activeElement) input.max = 2 * value;
    input.value = input.nextSibling.value = value;
  }
}

// A region that cannot be read keeps the controls, so that a slider can be moved back.
export function showFacts(answer, store, sameNotation) {
  if (!answer.error) facts = answer;
  else if (!sameNotation) facts = { has: [], values: {}, symmetries: [] };
  if (!answer.error) showSliders(facts.values);
  for (const name of facts.sides ? SIDES : []) {
    if (document.activeElement !== byId(name)) byId(name).value = facts.sides[name];
  }
  showControls(store);
}
