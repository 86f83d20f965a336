// The notebook's view of lpcore/view/widget.py.

const REST = 250; // ms without a new film before the run's other steps are asked for

export default {
  render({ model, el }) {
    el.innerHTML = `<figure class="lp-figure lp-live tex2jax_ignore mathjax_ignore">
      <div class="lp-controls">${model.get("stepper")}</div>
      <div class="lp-panels"></div><ul class="lp-legend"></ul><dl class="lp-readout"></dl>
      <div class="lp-message" aria-live="polite"></div></figure>`;
    const figure = el.firstChild;
    const row = figure.querySelector(".lp-stepper");
    figure.ariaLabel = model.get("alt");
    const send = (name, value) => {
      model.set(name, value);
      model.save_changes();
    };
    const painter = new Painter(figure, ({ gesture, key, x, y }) => send("drag", { gesture, key, x, y }));
    const stepper = new Stepper(row, model.get("step"), () => send("step", stepper.wanted));
    let timer;

    const show = () => {
      const film = model.get("film");
      stepper.wanted = model.get("step");
      const frame = film.frames[stepper.fit(film.count, film.labels)];
      row.parentElement.style.display = film.count > 1 ? "" : "none";
      if (frame) {
        painter.paint(frame, film.strings);
        figure.dataset.ready = "";
      }
      if (film.error) painter.fill(3, film.error);
      clearTimeout(timer);
      if (Object.keys(film.frames).length < film.count) {
        timer = setTimeout(() => send("wanted", film.number), frame ? REST : 30);
      }
    };
    model.on("change:film", show);
    model.on("change:step", show);
    show();
    return () => {
      clearTimeout(timer);
      stepper.pause();
    };
  },
};
