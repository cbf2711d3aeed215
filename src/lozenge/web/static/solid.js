// The 3D view: the server's faces, turned by dragging or by the arrows, and drawn from the back.

const ARROWS = { ArrowLeft: [-12, 0], ArrowRight: [12, 0], ArrowUp: [0, -12], ArrowDown: [0, 12] };
const START = { around: 0.6, above: 0.45, size: 1 };

export class Solid {
  pose = START;
  shape = null;

  constructor(canvas) {
    this.canvas = canvas;
    new ResizeObserver(() => this.#draw()).observe(canvas);
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.#turn(event.movementX, event.movementY);
    });
    canvas.addEventListener("keydown", (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.#turn(...ARROWS[event.key]);
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * 0.002));
    }, { passive: false });
  }

  show({ corners, faces, colours }) {
    const middle = [0, 1, 2].map((i) => corners.reduce((sum, at) => sum + at[i], 0) / corners.length);
    const centred = corners.map((at) => at.map((value, i) => value - middle[i]));
    const radius = centred.reduce((most, at) => Math.max(most, Math.hypot(...at)), 1);
    this.shape = { corners: centred, faces, colours, radius };
    this.#draw();
  }

  zoom(factor) {
    this.#pose({ size: Math.min(Math.max(this.pose.size * factor, 0.2), 30) });
  }

  fit() {
    this.#pose(START);
  }

  // The view as it is turned and zoomed now, on white paper.
  png() {
    this.#draw();
    const { width, height } = this.canvas;
    const sheet = Object.assign(document.createElement("canvas"), { width, height });
    const pen = sheet.getContext("2d");
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, width, height);
    pen.drawImage(this.canvas, 0, 0);
    return new Promise((resolve) => sheet.toBlob(resolve));
  }

  #turn(right, down) {
    const above = Math.min(Math.max(this.pose.above + down / 150, -1.57), 1.57);
    this.#pose({ around: this.pose.around - right / 150, above });
  }

  #pose(changes) {
    this.pose = { ...this.pose, ...changes };
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    if (!this.shape || !this.canvas.clientWidth) return;
    const { corners, faces, colours, radius } = this.shape;
    const { around, above, size } = this.pose;
    const width = (this.canvas.width = this.canvas.clientWidth * devicePixelRatio);
    const height = (this.canvas.height = this.canvas.clientHeight * devicePixelRatio);
    const scale = (0.48 * size * Math.min(width, height)) / radius;
    const [cos, sin, level, tilt] = [Math.cos(around), Math.sin(around), Math.cos(above), Math.sin(above)];
    const seen = corners.map(([x, y, z]) => {
      const [across, near] = [y * cos - x * sin, x * cos + y * sin];
      return [width / 2 + scale * across, height / 2 - scale * (z * level - near * tilt), near * level + z * tilt];
    });
    const depths = faces.map((face) => seen[face[0]][2] + seen[face[2]][2]);
    const pen = this.canvas.getContext("2d");
    Object.assign(pen, { lineJoin: "round", lineWidth: Math.min(Math.max(scale / 25, 0.3), 1.5) });
    for (const i of [...faces.keys()].sort((one, other) => depths[one] - depths[other])) {
      pen.beginPath();
      for (const corner of faces[i]) pen.lineTo(seen[corner][0], seen[corner][1]);
      pen.closePath();
      pen.fillStyle = colours[i];
      pen.fill();
      pen.stroke();
    }
  }
}
