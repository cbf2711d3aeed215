// What the page shows. It lives in the address, so a reload or a bookmark loses nothing.

const DEFAULTS = {
  region: "H(7,8,3, l=[2,4], q=[3,5])",
  values: "",
  view: "region",
  seed: "1",
  q: "1",
  symmetry: "",
  tiling: "",
  paths: "",
  kind: "vertical",
  forced: false,
  vertebrae: true,
  palette: "colour",
};

// A change to one of these is a step that Undo takes back. The others only change the look.
const UNDONE = ["region", "values", "seed", "q", "symmetry", "tiling"];

const inAddress = () => new URLSearchParams(location.hash.slice(1));

function unknownInAddress() {
  return [...inAddress().keys()].filter((name) => !Object.hasOwn(DEFAULTS, name) && name !== "bw");
}

// New notation keeps the values of the letters that it still has.
function valuesFor(notation, values) {
  const letters = new Set(notation.match(/[\p{L}_][\p{L}\d_]*(?![\p{L}\d_]|\s*=[^=])/gu));
  const kept = (entry) => letters.has(entry.match(/^(.+)=-?\d{1,9}$/)?.[1]);
  return values.split(",").filter(kept).join(",");
}

function fromAddress() {
  const given = inAddress();
  if (given.get("bw") === "true") given.set("palette", "bw"); // as release 0.1.0 wrote it
  const entries = Object.entries(DEFAULTS).map(([name, fallback]) => {
    if (!given.has(name)) return [name, fallback];
    return [name, typeof fallback === "boolean" ? given.get(name) === "true" : given.get(name)];
  });
  return Object.fromEntries(entries);
}

export class Store {
  current = fromAddress();
  unknown = unknownInAddress(); // names in the address that mean nothing, to be told once
  past = [];
  future = [];

  // onChange(refit) is told whether the picture should be fitted to the window again.
  constructor(onChange) {
    this.onChange = onChange;
    addEventListener("hashchange", () => {
      this.unknown = unknownInAddress();
      this.change(fromAddress(), true);
    });
  }

  // With `continued`, as while a slider moves, the change joins the step before it.
  change(changes, refit = false, continued = false) {
    const next = { ...this.current, ...changes };
    if ("region" in changes) next.values = changes.values ?? valuesFor(next.region, next.values);
    if (UNDONE.some((name) => next[name] !== this.current[name])) {
      next.tiling = changes.tiling ?? "";
      if (next.region !== this.current.region) next.symmetry = changes.symmetry ?? "";
      if (!continued) this.past.push(this.current);
      this.future = [];
    }
    this.#show(next, refit);
  }

  // Starts afresh from another region, in a view that every region has.
  open(region, more = {}) {
    const view = ["solid", "cut"].includes(this.current.view) ? "region" : this.current.view;
    this.change({ region, values: "", q: "1", symmetry: "", view, ...more }, true);
  }

  undo() {
    this.#travel(this.past, this.future);
  }

  redo() {
    this.#travel(this.future, this.past);
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.current);
    this.#show(from.pop(), false);
  }

  #show(state, refit) {
    this.current = state;
    const changed = Object.entries(state).filter(
      ([name, value]) => name === "region" || value !== DEFAULTS[name],
    );
    history.replaceState(null, "", `#${new URLSearchParams(changed)}`);
    this.onChange(refit);
  }
}
