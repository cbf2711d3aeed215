// Connects the controls to the state, and the state to the server. No mathematics is done here.

import { activity, ask, cancelAll, isBusy } from "./api.js";
import { SIDES, showControls, showFacts } from "./controls.js";
import { accepted, all, byId, say } from "./dom.js";
import { connectFiles } from "./files.js";
import { connectFormula, forgetFormula } from "./formula.js";
import { showCount } from "./result.js";
import { Solid } from "./solid.js";
import { Store } from "./state.js";
import { Tools } from "./tools.js";
import { Viewport } from "./viewport.js";

const store = new Store(render);
const tools = new Tools(store, () => viewport.view.scale);
const viewport = new Viewport(byId("stage"), () => tools.current, (points) => tools.use(points));
const solid = new Solid(byId("solid"));
const camera = () => (byId("solid").hidden ? viewport : solid);
let mustFit = true;
let drawn; // what showPicture gave for the current state
let known = {}; // the region whose facts are shown

async function learnFacts({ region, values }) {
  if (known.region === region && known.values === values) return;
  const sameNotation = known.region === region;
  known = { region, values };
  const answer = await ask("facts", "facts", known);
  if (answer?.cancelled) known = {};
  else if (answer) showFacts(answer, store, sameNotation);
}

function render(refit) {
  const state = store.current;
  mustFit ||= refit;
  say();
  byId("notation").value = state.region;
  showControls(store);
  forgetFormula(state);
  learnFacts(state);
  showCount(state);
  drawn = showPicture(state);
}

// Resolves to the server's answer for this view, once the picture is on the page.
async function showPicture(state) {
  byId("pictures").classList.add("stale");
  const unknown = store.unknown.splice(0);
  const answer = await ask("show", "show", state);
  answer?.notes?.push(...unknown.map((name) => `the address's "${name}" is not used`));
  if (accepted(answer)) {
    display(answer);
  } else if (answer && !answer.cancelled) {
    const { region, values } = state;
    display(await ask("show", "show", { region, values })); // at least the bare region
  }
  return answer;
}

async function solidPicture() {
  const awaited = drawn;
  const answer = await awaited;
  if (awaited !== drawn) return { error: "The view changed before it was saved; press Save again." };
  return answer.error ? answer : { notes: answer.notes, file: await solid.png() };
}

function display(answer) {
  if (!answer?.svg && !answer?.solid) return;
  byId("solid").hidden = !answer.solid;
  byId("stage").hidden = Boolean(answer.solid);
  byId("pictures").classList.remove("stale");
  if (answer.solid) return solid.show(answer.solid);
  const drawing = ["paint", "erase", "polygon"].includes(tools.current);
  viewport.show(answer.svg, answer.readouts, mustFit || (viewport.fitted && !drawing));
  mustFit = false;
}

byId("notation-form").addEventListener("submit", (event) => {
  event.preventDefault();
  store.change({ region: byId("notation").value }, true);
});
byId("sides").addEventListener("input", ({ currentTarget }) => {
  const sides = SIDES.map((name) => byId(name).value);
  if (currentTarget.checkValidity()) store.change({ region: `H(${sides})` }, true);
});
let sliding = false;
byId("sliders").addEventListener("input", ({ target }) => {
  target.nextSibling.value = target.value;
  const values = all("#sliders input").map((input) => `${input.name}=${input.value}`);
  store.change({ values: String(values) }, true, sliding);
  sliding = true;
});
byId("sliders").addEventListener("change", ({ target }) => {
  sliding = false;
  if (target.value === target.max) target.max *= 2;
});
for (const control of all(".bar [name]")) {
  control.addEventListener("change", () => {
    const value = control.type === "checkbox" ? control.checked : control.value;
    store.change({ [control.name]: ["seed", "q"].includes(control.name) ? value || "1" : value });
  });
}

const CLICKS = {
  resample: () => store.change({ seed: String(Math.floor(Math.random() * 1e6)), tiling: "" }),
  undo: () => store.undo(),
  redo: () => store.redo(),
  "zoom-in": () => camera().zoom(1.4),
  "zoom-out": () => camera().zoom(1 / 1.4),
  fit: () => camera().fit(),
  cancel: cancelAll,
};
for (const [id, action] of Object.entries(CLICKS)) byId(id).addEventListener("click", action);

addEventListener("keydown", (event) => {
  const typing = event.target.matches("input:not([type=radio], [type=checkbox], [type=range])");
  if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z" && !typing) {
    event.preventDefault();
    CLICKS[event.shiftKey ? "redo" : "undo"]();
  }
});

let waiting;
activity.addEventListener("change", () => {
  document.body.setAttribute("aria-busy", isBusy());
  clearTimeout(waiting);
  waiting = setTimeout(() => (byId("busy").hidden = !isBusy()), isBusy() ? 400 : 0);
});

connectFiles(store, solidPicture);
connectFormula(store);
render(true);
