// Opening, dropping and saving files, and the gallery.

import { ask } from "./api.js";
import { accepted, byId, element, say } from "./dom.js";

const ENDINGS = { tikz: "tex", ultimate: "json" };

async function open(store, file) {
  const answer = file && (await ask("open", "open", file));
  if (!answer) return;
  if (!answer.error) {
    const { region, tiling } = answer;
    store.open(region, { tiling, view: tiling ? "tiling" : "region" });
  }
  accepted(answer.error ? { error: `${file.name}: ${answer.error}` } : answer);
}

async function fromServer(request) {
  const answer = await ask("export", "export", request);
  if (!answer?.base64) return answer;
  const bytes = Uint8Array.from(atob(answer.base64), (letter) => letter.charCodeAt(0));
  return { ...answer, file: new Blob([bytes]) };
}

async function save(store, solidPicture) {
  const state = store.current;
  const format = byId("format").value;
  const drawnHere = state.view === "solid" && format === "png";
  const answer = await (drawnHere ? solidPicture() : fromServer({ ...state, format }));
  if (answer) say(); // a note on the last file must not pass for one on this
  if (!accepted(answer)) return;
  const href = URL.createObjectURL(answer.file);
  const download = `${state.view}.${ENDINGS[format] ?? format}`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function openGallery() {
  byId("gallery").returnValue = "";
  byId("gallery").showModal();
  if (byId("examples").children.length) return;
  const answer = await ask("gallery", "gallery", { region: "" });
  if (!accepted(answer)) return;
  const buttons = answer.entries.map(({ name, region, svg }) => {
    const button = Object.assign(element("button", name), { value: region, title: region });
    const src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    button.prepend(Object.assign(new Image(), { src, alt: "" }));
    return button;
  });
  byId("examples").replaceChildren(...buttons);
}

// solidPicture() resolves to an answer whose `file` is the 3D view as a PNG.
export function connectFiles(store, solidPicture) {
  byId("open").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", async ({ target }) => {
    await open(store, target.files[0]);
    target.value = "";
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    open(store, event.dataTransfer.files[0]);
  });
  byId("save").addEventListener("click", () => save(store, solidPicture));
  byId("open-gallery").addEventListener("click", openGallery);
  byId("gallery").addEventListener("close", ({ target }) => {
    if (target.returnValue) store.open(target.returnValue);
  });
}
