// Sends what the tools did to the server, which answers with new notation.

import { ask } from "./api.js";
import { showControls, tool } from "./controls.js";
import { accepted, all, byId } from "./dom.js";

const CLOSING_PIXELS = 10;

export class Tools {
  corners = []; // of the polygon that is being clicked out
  edits = Promise.resolve();

  constructor(store, pixelsPerUnit) {
    Object.assign(this, { store, pixelsPerUnit });
    byId("tool").addEventListener("change", () => {
      this.#setCorners([]);
      showControls(store);
    });
    byId("close-polygon").addEventListener("click", () => this.#closePolygon());
    addEventListener("keydown", ({ key }) => key === "Escape" && this.#setCorners([]));
    byId("scale").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#send({ tool: "scale", side: byId("factor").value }, true);
    });
    byId("weights").addEventListener("submit", (event) => {
      event.preventDefault();
      const boxes = all("#weights label:not([hidden]) input");
      const weights = Object.fromEntries(boxes.map((box) => [box.name, box.value]));
      this.#send({ tool: "weigh", weights });
    });
  }

  // Only the Region view is edited, so that a stray click elsewhere changes nothing.
  get current() {
    return this.store.current.view === "region" ? tool() : "pan";
  }

  use(points) {
    if (this.current === "polygon") return this.#addCorner(points[0]);
    if (this.current === "pan") return;
    const side = byId(["paint", "erase"].includes(tool()) ? "brush" : "side").value || null;
    this.#send({ tool: tool(), points, side, direction: byId("direction").value });
  }

  #addCorner([x, y]) {
    const near = ([x2, y2]) => Math.hypot(x - x2, y - y2) * this.pixelsPerUnit() < CLOSING_PIXELS;
    const ends = this.corners.length > 2 ? [this.corners[0], this.corners.at(-1)] : [];
    if (ends.some(near)) this.#closePolygon();
    else this.#setCorners([...this.corners, [x, y]]);
  }

  #closePolygon() {
    this.#send({ tool: "polygon", points: this.corners, cut: byId("polygon-does").value === "cut" });
    this.#setCorners([]);
  }

  #setCorners(corners) {
    this.corners = corners;
    byId("corners").setAttribute("points", [...corners.slice(0, 1), ...corners].join(" "));
    byId("close-polygon").disabled = corners.length < 3;
  }

  // Edits wait for each other, as each starts from the region that the one before it made.
  #send(request, refit = false) {
    const mirror = byId("mirror").checked;
    this.edits = this.edits.then(async () => {
      const { region, values } = this.store.current;
      const answer = await ask("edit", "edit", { region, values, mirror, ...request });
      if (answer && !answer.error && this.store.current.region === region) {
        this.store.change({ region: answer.region }, refit);
      }
      accepted(answer);
    });
  }
}
