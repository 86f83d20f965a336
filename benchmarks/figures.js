// What benchmarks/figures.py runs in the page. Times are in milliseconds.

const nextFrame = () => new Promise(requestAnimationFrame);

// An urgent task posted while a frame is being prepared runs just after that frame has been painted.
// An ordinary one would also wait for whatever has queued up meanwhile, such as the kernel's next message.
const afterPaint = () => scheduler.postTask(() => performance.now(), { priority: "user-blocking" });

// On the site: move the figure's controls in turn, each time at the beginning of a frame.
async function timeFigure(figure, moves) {
  figure.scrollIntoView({ behavior: "instant" });
  const controls = [...figure.querySelectorAll("input[type=range], select")];
  const times = [];
  for (let k = 0; controls.length && k < moves; k++) {
    const control = controls[k % controls.length];
    const count = control.options?.length ?? Number(control.max) + 1;
    await nextFrame();
    const began = performance.now();
    control.value = (Number(control.value) + 1) % count;
    control.dispatchEvent(new Event("input", { bubbles: true }));
    times.push((await afterPaint()) - began);
  }
  return times;
}

const CHANGES = { childList: true, subtree: true, attributes: true, characterData: true };
const pictureOf = (output) => output.querySelector(".lp-panels, .echo")?.innerHTML ?? output.querySelector("img")?.src;

// In JupyterLab: from a key on the slider to the painted picture.
async function timeKey(output, key) {
  const before = pictureOf(output);
  const changed = new Promise((done) => new MutationObserver((_, observer) => {
    if (!pictureOf(output) || pictureOf(output) === before) return;
    observer.disconnect();
    done();
  }).observe(output, CHANGES));
  const began = performance.now();
  output.querySelector("[role=slider]").dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  await changed;
  await output.querySelector("img")?.decode();
  await nextFrame();
  return (await afterPaint()) - began;
}

// In JupyterLab: drag the slider to its right end, a move in every frame, and watch until the picture rests.
async function timeDrag(output, moves) {
  const [handle, track] = ["[role=slider]", ".noUi-base"].map((selector) => output.querySelector(selector));
  const [from, to] = [handle.getBoundingClientRect(), track.getBoundingClientRect().right + 20];
  const mouse = (type, clientX) =>
    handle.dispatchEvent(new MouseEvent(type, { clientX, clientY: from.y, buttons: 1, bubbles: true, cancelable: true }));
  const changes = [];
  let shown = pictureOf(output);
  const observer = new MutationObserver(() => {
    if (pictureOf(output) !== shown) changes.push(performance.now());
    shown = pictureOf(output);
  });
  observer.observe(output, CHANGES);
  mouse("mousedown", from.x);
  for (let k = 1; k <= moves; k++) {
    await nextFrame();
    mouse("mousemove", from.x + ((to - from.x) * k) / moves);
  }
  const released = performance.now();
  mouse("mouseup", to);
  while (performance.now() - Math.max(released, ...changes) < 3000) await nextFrame();
  observer.disconnect();
  const late = changes.filter((time) => time > released);
  return { pictures: changes.length, late: late.length, lag: Math.max(released, ...late) - released };
}

Object.assign(window, { timeFigure, timeKey, timeDrag });
