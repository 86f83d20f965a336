// The painter: swaps in markup that Python laid out, turns 3D panels and reports drags. It solves nothing.

const BOXES = [".lp-panels", ".lp-legend", ".lp-readout", ".lp-message"];
const SLACK = 70; // pixels that a figure keeps empty rather than shrink

const numbers = (text) => text.split(" ").map(Number);
const triples = (text) => numbers(text).flatMap((_, k, all) => (k % 3 ? [] : [all.slice(k, k + 3)]));
const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// The same projection as lpcore/view/space.py, after the reader's turn (in degrees).
function project(svg, turn) {
  const [azimuth, elevation, cx, cy] = numbers(svg.dataset.view);
  const a = ((azimuth + turn[0]) * Math.PI) / 180;
  const e = (clamp(elevation + turn[1], -89, 89) * Math.PI) / 180;
  const [sa, ca, se, ce] = [Math.sin(a), Math.cos(a), Math.sin(e), Math.cos(e)];
  const [right, down, eye] = [[-sa, ca, 0], [ca * se, sa * se, -ce], [ca * ce, sa * ce, se]];
  const at = ([x, y]) => `${(cx + x).toFixed(1)} ${(cy + y).toFixed(1)}`;

  for (const piece of svg.querySelectorAll("[data-kind]")) {
    const { kind, points, normals, marker } = piece.dataset;
    const flat = triples(points).map((p) => [dot(p, right), dot(p, down)]);
    if (kind === "oval") {
      const sum = (i, j) => flat.slice(1).reduce((total, axis) => total + axis[i] * axis[j], 0);
      const [mean, skew, cross] = [(sum(0, 0) + sum(1, 1)) / 2, (sum(0, 0) - sum(1, 1)) / 2, sum(0, 1)];
      piece.setAttribute("rx", Math.sqrt(Math.max(0.09, mean + Math.hypot(skew, cross))));
      piece.setAttribute("ry", Math.sqrt(Math.max(0.09, mean - Math.hypot(skew, cross))));
      piece.setAttribute("transform", `translate(${at(flat[0])})rotate(${(Math.atan2(cross, skew) * 90) / Math.PI})`);
    } else if (kind === "dot") {
      piece.setAttribute("d", flat.map((p) => `M${at(p)}${marker}`).join(""));
    } else if (kind === "text") {
      const [x, y] = flat[0];
      const [length, half] = [Math.hypot(x, y) || 1, 3.5 * piece.textContent.length];
      piece.setAttribute("x", cx + clamp(x + (x / length) * (8 + half), half - cx, cx - half));
      piece.setAttribute("y", cy + y + (y / length) * 13);
    } else {
      const open = piece.classList.contains("lp-line");
      piece.setAttribute("d", `M${flat.map(at).join(" ")}${open ? "" : "z"}`);
      if (!normals) continue;
      const facing = Math.max(...triples(normals).map((n) => dot(n, eye) / 100));
      if (open) piece.classList.toggle("lp-behind", facing <= 0);
      else piece.style.setProperty("--s", facing > 0 ? 2 - 1.5 * facing : 0);
    }
  }
}

// Make a node's children like those of `fresh`. What stays costs no layout, and keeps its focus and scrolling.
function patch(parent, fresh) {
  let [old, node] = [parent.firstChild, fresh.firstChild];
  while (old || node) {
    const [nextOld, nextNode] = [old?.nextSibling, node?.nextSibling];
    if (!old) parent.append(node);
    else if (!node) old.remove();
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (!old.isEqualNode(node)) amend(old, node);
    old = nextOld;
    node = nextNode;
  }
}

function amend(old, node) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    old.data = node.data;
    return;
  }
  const names = node.getAttributeNames(); // `attributes` would make an object of each
  for (const name of old.getAttributeNames()) if (!names.includes(name)) old.removeAttribute(name);
  for (const name of names) {
    const value = node.getAttribute(name);
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patch(old, node);
}

// A message that gains and loses a line would shake the page below. So a figure grows, but seldom shrinks.
function holdHeight(figure, boxes) {
  const observer = new ResizeObserver(() => {
    const { paddingBottom, borderBottomWidth } = getComputedStyle(figure);
    const content = boxes.at(-1).getBoundingClientRect().bottom - figure.getBoundingClientRect().top;
    const needed = Math.ceil(content + parseFloat(paddingBottom) + parseFloat(borderBottomWidth)) || 0;
    const held = parseFloat(figure.style.minHeight) || 0;
    if (needed > held || needed < held - SLACK) figure.style.minHeight = `${needed}px`;
  });
  for (const box of boxes) observer.observe(box);
}

class Painter {
  // onDrag gets {gesture, key, controls, x, y}, in the pixels of the handle's panel.
  constructor(figure, onDrag) {
    this.boxes = BOXES.map((selector) => figure.querySelector(selector));
    holdHeight(figure, this.boxes);
    this.painted = [];
    this.turn = [0, 0];
    const panels = this.boxes[0];
    panels.addEventListener("pointerdown", (event) => this.grab(event, onDrag));
    panels.addEventListener("touchstart", (event) => {
      if (event.target.closest(".lp-handle")) event.preventDefault(); // or the page would scroll
    }, { passive: false });
    panels.addEventListener("keydown", (event) => {
      const by = { ArrowLeft: [8, 0], ArrowRight: [-8, 0], ArrowUp: [0, -8], ArrowDown: [0, 8] }[event.key];
      if (!by || event.target !== panels) return;
      event.preventDefault();
      event.stopPropagation();
      this.turnTo(this.turn[0] + by[0], this.turn[1] + by[1]);
    });
  }

  paint(frame, strings) {
    frame.forEach((indices, k) => this.fill(k, indices.map((index) => strings[index]).join("")));
    const panels = this.boxes[0];
    if (panels.querySelector(".lp-space")) {
      Object.assign(panels, { tabIndex: 0, role: "group", ariaLabel: "Drag, or use the arrow keys, to turn the solid" });
      this.turnTo(...this.turn);
    }
  }

  fill(box, markup) {
    if (this.painted[box] === markup) return;
    const template = document.createElement("template");
    template.innerHTML = this.painted[box] = markup;
    patch(this.boxes[box], template.content);
  }

  turnTo(azimuth, elevation) {
    this.turn = [azimuth, clamp(elevation, -120, 90)];
    for (const svg of this.boxes[0].querySelectorAll(".lp-space")) project(svg, this.turn);
  }

  // The box captures the pointer, because a repaint may replace what was grabbed.
  grab(start, onDrag) {
    const [panels, handle] = [this.boxes[0], start.target.closest(".lp-handle")];
    if (start.button || !(handle || start.target.closest(".lp-space"))) return;
    const [turn, gesture] = [this.turn, start.timeStamp];
    const toPanel = handle?.ownerSVGElement.getScreenCTM().inverse();
    const move = (event) => {
      const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
      if (!handle) return this.turnTo(turn[0] - 0.6 * dx, turn[1] + 0.6 * dy);
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPanel);
      onDrag({ gesture, key: Number(handle.dataset.key), controls: handle.dataset.controls.split(" "), x, y });
    };
    start.preventDefault();
    start.stopPropagation();
    panels.setPointerCapture(start.pointerId);
    panels.addEventListener("pointermove", move);
    panels.addEventListener("lostpointercapture", () => panels.removeEventListener("pointermove", move), { once: true });
  }
}
