"""Time the figures in Chromium: on the built site, and in JupyterLab beside `interact`.

Run `make book` first, and then `python -m benchmarks.figures`.
"""

import os
import shutil
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.report import ROOT, Row, machine, publish, table
from lpcore import figures
from lpcore.view.layout import shown
from tests.books import listed_pages, write_notebook
from tests.browser.lab import Lab, running_lab
from tests.browser.tabs import DESKTOP, Tab

SCRIPT = Path(__file__).with_suffix(".js")
MOVES = 40
PRESSES = 120  # a picture catches one frame or the next, so the median of a few times is unsteady
REST = 100  # milliseconds between key presses
SLIDERS = {"ellipsoid_cuts": "radius", "dikin_ellipsoids": "alpha"}  # each move runs the method again
FIGURE = "from lpcore import figures\nfigures.{name}()"
INTERACT = """\
%matplotlib inline
from ipywidgets import interact
from lpcore import figures
from lpcore.view.paper import paint
from lpcore.view.widget import control_widget

figure = figures.{name}()

@interact(value=control_widget(figure.controls["{key}"]))
def draw(value):
    display(paint(figure.scene({key}=value), figure.title))
"""
ECHO = """\
from ipywidgets import Label, VBox

slider, label = control_widget(figure.controls["{key}"]), Label("echo").add_class("echo")
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
VBox([slider, label])
"""


def on_the_site(tab: Tab) -> list[Row]:
    rows = []
    for name in listed_pages():
        page = tab.open((ROOT / f"_build/html/{name}.html").as_uri())
        page.add_script_tag(path=SCRIPT)
        for figure in page.locator("figure.lp-figure").all():
            if times := figure.evaluate(f"(figure) => timeFigure(figure, {MOVES})"):
                place = {"page": name.removeprefix("book/"), "figure": figure.get_attribute("id")}
                rows.append(place | {"median, ms": float(median(times))})
    return rows


def in_the_lab(tab: Tab, lab: Lab, name: str, key: str) -> Row:
    cells = [cell.format(name=name, key=key) for cell in (FIGURE, INTERACT, ECHO)]
    page = lab.run(tab.page, write_notebook(lab.folder / "benchmark.ipynb", *cells))
    page.add_script_tag(path=SCRIPT)
    outputs = [page.locator(f".jp-Cell-outputArea:has({x})") for x in (".lp-panels svg", "img", ".echo")]

    def time_key(output: Any, k: int) -> float:
        output.scroll_into_view_if_needed()
        page.wait_for_timeout(REST + 7 * k % 17)  # like a person's, the presses fall anywhere in a frame
        arrow = "ArrowRight" if k < PRESSES / 2 else "ArrowLeft"
        return float(output.evaluate("(output, key) => timeKey(output, key)", arrow))

    # Turns of five presses, so that a change in the machine's speed falls on all three alike.
    times: list[list[float]] = [[], [], []]
    for first in range(0, PRESSES, 5):
        for output, taken in zip(outputs, times, strict=True):
            taken += [time_key(output, k) for k in range(first, first + 5)]
            page.wait_for_timeout(10 * REST)  # a figure at rest draws its run's other steps
    (fast, slow, echo), ours = map(median, times), outputs[0]
    ours.scroll_into_view_if_needed()
    drag = ours.evaluate("(output) => timeDrag(output, 60)")
    figure = getattr(figures, name)()
    last = figure.scene(**{key: figure.controls[key].values[-1]})
    ended = ours.locator(".lp-readout dd").all_inner_texts() == list(map(shown, last.readout.values()))
    return {
        "figure": name,
        "lpcore, ms": fast,
        "interact, ms": slow,
        "ratio": slow / fast,
        "echo, ms": echo,
        "ratio of the echo": slow / echo,
        "pictures in the drag": drag["pictures"],
        "of them after release": drag["late"],
        "lag, ms": float(drag["lag"]),
        "ends on the last value": "yes" if ended else "no",
    }


def main() -> None:
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if chromium is None or not (ROOT / "_build/html").is_dir():
        sys.exit("This needs Chromium (on the PATH, or named by CHROMIUM) and the site from `make book`.")
    with sync_playwright() as playwright, TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=chromium)
        software = f"{machine(['jupyterlab', 'matplotlib'])} Chromium {browser.version}."
        tab = Tab(browser.new_context(viewport=DESKTOP))
        rows = on_the_site(tab)
        slowest = sorted(rows, key=lambda row: -row["median, ms"])[:5]
        middle = median(row["median, ms"] for row in rows)
        summary = f"The middle one of the {len(rows)} figures takes {middle:.1f} ms. The slowest:"
        publish("site", rows, f"{summary}\n\n{table(slowest)}\n\n{software}")
        with running_lab(Path(folder)) as lab:
            rows = [in_the_lab(tab, lab, name, key) for name, key in SLIDERS.items()]
        publish("lab", rows, f"{table(rows)}\n\n{software}")


if __name__ == "__main__":
    main()
