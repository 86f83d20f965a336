// The step slider with its buttons, which lpcore/view/inputs.py marks up.

class Stepper {
  // `wanted` outlives runs too short for it; -1 is the last step of any run. `row` is null if there are no steps.
  constructor(row, wanted, onMove) {
    Object.assign(this, { wanted, onMove, count: 1, timer: null, input: row?.querySelector("input") });
    this.button = row?.querySelector('[data-action="play"]');
    row?.addEventListener("input", () => this.goTo(Number(this.input.value)));
    row?.querySelectorAll("button").forEach((button) => button.addEventListener("click", () => this[button.dataset.action]()));
  }

  position(count = this.count) { return this.wanted < 0 ? count - 1 : Math.min(this.wanted, count - 1); }

  // Fit the slider to a run of `count` steps, which `labels` may number, and return its position.
  fit(count, labels) {
    this.count = count;
    const step = this.position();
    if (this.input) {
      if (this.input.max !== String(count - 1)) this.input.max = count - 1;
      if (this.input.value !== String(step)) this.input.value = step;
      caption(this.input, `${labels?.[step] ?? step} of ${labels?.[count - 1] ?? count - 1}`);
    }
    return step;
  }

  advance(step) {
    this.wanted = step >= this.count - 1 ? -1 : Math.max(0, step);
    this.onMove();
  }

  goTo(step) {
    this.pause();
    this.advance(step);
  }

  back() { this.goTo(this.position() - 1); }

  forward() { this.goTo(this.position() + 1); }

  play() {
    if (this.timer) return this.pause();
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.advance(this.position() === this.count - 1 ? 0 : this.position() + 1);
    this.timer = setInterval(() => {
      this.advance(this.position() + 1);
      if (this.wanted < 0) this.pause();
    }, calm ? 1500 : clamp(14000 / this.count, 200, 1000));
    this.button.title = this.button.ariaLabel = "Pause";
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    if (this.button) this.button.title = this.button.ariaLabel = "Play";
  }
}

function caption(input, text) {
  if (input.getAttribute("aria-valuetext") === text) return;
  input.setAttribute("aria-valuetext", text);
  input.nextElementSibling.textContent = text;
}
